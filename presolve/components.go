// Package presolve makes a problem smaller, by splitting it into components and by merging vertices, and puts the
// answers together again. Only Status is part of localcc's stable interface.
package presolve

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
)

// Component is a set of vertices that can be solved apart from the others.
type Component struct {
	Vertices []int32
	// Size is about that of the problem on its vertices.
	Size   int64
	Status Status

	index int
}

// Status is what is known of a component, under the objective on it alone.
type Status struct {
	Value, Bound float64
	// Feasible is set if its clusters are within the caps, Infeasible if it is proven
	// that none are, and Optimal if they are feasible and the bound meets the value.
	Feasible, Infeasible, Optimal bool
}

// Decomposition is a clustering, held as independent components. Different components may be worked on at the
// same time.
type Decomposition struct {
	// Labels number each cluster by one of its members, as problem.Part needs.
	Labels []int32
	// Components leaves out those without errors, as nothing about them can improve.
	Components []*Component

	problem   *problem.Problem
	partition *graph.Partition

	mutex sync.Mutex
	// tree is a binary tree with its root at 1 and the components as its leaves. Each node joins its two children.
	// A running total would be simpler, but would lose small terms to large ones that have since left it.
	tree     []interval
	reported interval
}

// interval is a value and its bound.
type interval struct{ value, bound float64 }

// Split starts from a solution.
func Split(p *problem.Problem, start problem.Solution) *Decomposition {
	d := &Decomposition{problem: p, partition: independentSets(p)}
	d.Labels = d.Named(start.Labels)
	for k := range int32(d.partition.Len()) {
		vertices := d.partition.Members(k)
		if slices.ContainsFunc(vertices, func(v int32) bool { return start.Errors[v] > 0 }) {
			d.Components = append(d.Components, newComponent(p, vertices, start.Errors, len(d.Components)))
		}
	}
	leaves := len(d.Components)
	d.tree = make([]interval, 2*max(1, leaves))
	d.tree[1] = interval{p.Least(), p.Least()}
	for i, c := range d.Components {
		d.tree[leaves+i] = interval{c.Status.Value, c.Status.Bound}
	}
	for node := leaves - 1; node > 0; node-- {
		d.join(node)
	}
	d.reported = d.tree[1]
	return d
}

// MostCopiedVertices is the largest part of a matrix that is copied, which takes 18 MB.
const MostCopiedVertices = 1500

// independentSets returns the components of the positive pairs, or all vertices as one set if the objective or the
// rules tie the components together. It also leaves whole a matrix whose largest component is too large to copy.
func independentSets(p *problem.Problem) *graph.Partition {
	if p.Objective.Separable() && p.Decomposable() {
		components := p.Graph.Components(nil)
		mostCopied := max(MostCopiedVertices, p.N()/3)
		if !p.Graph.Dense() || components.LargestSize() <= mostCopied {
			return components
		}
	}
	return graph.NewPartition(make([]int32, p.N()))
}

func newComponent(p *problem.Problem, vertices []int32, errs []float64, index int) *Component {
	o := p.Objective
	status := Status{Feasible: true}
	degrees := 0
	for _, v := range vertices {
		degrees += p.Graph.Degree(v)
		if o.Caps != nil && !objective.Within(errs[v], o.Caps[v]) {
			status.Feasible = false
		}
		if o.Separable() {
			status.Value = o.Join(status.Value, o.Weights[v]*errs[v])
		}
	}
	if !o.Separable() { // the component is the whole
		status.Value = o.Value(errs)
		status.Bound = p.Least()
	}
	return &Component{Vertices: vertices, Size: p.SizeOf(len(vertices), degrees), Status: status, index: index}
}

// Named numbers each cluster by one of its members. It splits the clusters that span components, which raises no error.
func (d *Decomposition) Named(labels []int32) []int32 { return graph.Overlay(d.partition, labels) }

func (d *Decomposition) join(node int) {
	o, left, right := d.problem.Objective, d.tree[2*node], d.tree[2*node+1]
	d.tree[node] = interval{o.Join(left.value, right.value), o.Join(left.bound, right.bound)}
}

// Update records a component's status. If that changes the value or the bound of
// the whole, it calls changed with them, one call at a time.
func (d *Decomposition) Update(c *Component, status Status, changed func(value, bound float64)) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	node := len(d.Components) + c.index
	c.Status = status
	d.tree[node] = interval{status.Value, status.Bound}
	for node /= 2; node > 0; node /= 2 {
		d.join(node)
	}
	const roundingError = 1e-13 // a recount adds in another order
	whole := d.tree[1]
	if !scalar.EqualWithinRel(whole.value, d.reported.value, roundingError) || whole.bound != d.reported.bound {
		d.reported = whole
		changed(whole.value, whole.bound)
	}
}

// Status is that of the whole. Call it while no component is being worked on.
func (d *Decomposition) Status() Status {
	whole := Status{Value: d.tree[1].value, Bound: d.tree[1].bound, Feasible: true, Optimal: true}
	for _, c := range d.Components {
		whole.Feasible = whole.Feasible && c.Status.Feasible
		whole.Infeasible = whole.Infeasible || c.Status.Infeasible
		whole.Optimal = whole.Optimal && !d.Open(c)
	}
	return whole
}

// Bound is that of the whole. Call it while no component is being worked on.
func (d *Decomposition) Bound() float64 { return d.tree[1].bound }

// Open reports whether work on a component could still improve the whole. Under
// minimax it need only get down to the bound of the whole.
func (d *Decomposition) Open(c *Component) bool {
	lowEnough := d.problem.Objective.Kind == objective.Minimax && d.problem.Meets(c.Status.Value, d.Bound())
	return !c.Status.Feasible || !c.Status.Optimal && !lowEnough
}

// Statuses numbers the component of each vertex, and returns the status of each, also of those without errors.
func (d *Decomposition) Statuses() (of []int32, statuses []Status) {
	least := d.problem.Least()
	flawless := Status{Value: least, Bound: least, Feasible: true, Optimal: true}
	statuses = slices.Repeat([]Status{flawless}, d.partition.Len())
	for _, c := range d.Components {
		statuses[d.partition.Of[c.Vertices[0]]] = c.Status
	}
	return d.partition.Of, statuses
}
