// Package presolve makes a problem smaller, by its components and by merging vertices, and puts their answers together.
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
	// Size is about its problem's.
	Size int64
	Status

	index int
}

// Status is what is known of a component, under the objective on it alone.
type Status struct {
	Value, Bound float64
	// Feasible is set if its clusters are within the caps, Infeasible if it is proven
	// that none are, and Optimal if they are feasible and the bound meets the value.
	Feasible, Infeasible, Optimal bool
}

// Decomposition is a clustering, held as independent components. Different
// components may be worked on at the same time.
type Decomposition struct {
	*problem.Problem
	// Labels are named, as for a problem.Part.
	Labels []int32
	// Components leaves out those without errors, as nothing about them can improve.
	Components []*Component

	of *graph.Partition

	mutex sync.Mutex
	// joined is a binary tree of values and bounds over the components, with its
	// root at 1. A running total would lose small terms to large ones that have left it.
	joined   [][2]float64
	reported [2]float64
}

// Split starts from a solution. An objective that is not separable leaves one component,
// and so does a large matrix that is mostly one, which would have to be copied.
func Split(p *problem.Problem, start problem.Solution) *Decomposition {
	o, d := p.Objective, &Decomposition{Problem: p}
	if o.Separable() {
		d.of = p.Graph.Components(nil)
	}
	if d.of == nil || p.Graph.Dense() && hasGiant(d.of) {
		d.of = graph.NewPartition(make([]int32, p.N()))
	}
	d.Labels = d.Named(start.Labels)
	for k := range int32(d.of.Len()) {
		c := Component{Vertices: d.of.Members(k), Status: Status{Feasible: true}, index: len(d.Components)}
		wrong, ends := false, 0
		for _, v := range c.Vertices {
			wrong, ends = wrong || start.Errors[v] > 0, ends+p.Graph.Degree(v)
			c.Feasible = c.Feasible && (o.Caps == nil || objective.Within(start.Errors[v], o.Caps[v]))
			if o.Separable() {
				c.Value = o.Join(c.Value, o.Weights[v]*start.Errors[v])
			}
		}
		if c.Size = p.SizeOf(len(c.Vertices), ends); wrong {
			d.Components = append(d.Components, new(c))
		}
	}
	if !o.Separable() && len(d.Components) > 0 {
		d.Components[0].Value, d.Components[0].Bound = o.Value(start.Errors), p.Least()
	}
	d.joined = make([][2]float64, 2*max(1, len(d.Components)))
	d.joined[1] = [2]float64{p.Least(), p.Least()}
	for i, c := range d.Components {
		d.joined[len(d.Components)+i] = [2]float64{c.Value, c.Bound}
	}
	for node := len(d.Components) - 1; node > 0; node-- {
		d.join(node)
	}
	d.reported = d.joined[1]
	return d
}

func hasGiant(components *graph.Partition) bool {
	for c := range int32(components.Len()) {
		if len(components.Members(c)) > max(MostCopiedVertices, len(components.Of)/3) {
			return true
		}
	}
	return false
}

// Named returns labels as named ones, with the clusters that span components
// split. That raises no error.
func (d *Decomposition) Named(labels []int32) []int32 { return graph.Overlay(d.of, labels) }

func (d *Decomposition) join(node int) {
	for i := range 2 {
		d.joined[node][i] = d.Objective.Join(d.joined[2*node][i], d.joined[2*node+1][i])
	}
}

// Update records a component's status. If that changes the value or the bound of
// the whole, it calls changed with them, one call at a time.
func (d *Decomposition) Update(c *Component, status Status, changed func(value, bound float64)) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	node := len(d.Components) + c.index
	c.Status, d.joined[node] = status, [2]float64{status.Value, status.Bound}
	for node /= 2; node > 0; node /= 2 {
		d.join(node)
	}
	const roundingError = 1e-13 // a recount adds in another order
	if whole := d.joined[1]; !scalar.EqualWithinRel(whole[0], d.reported[0], roundingError) || whole[1] != d.reported[1] {
		d.reported = whole
		changed(whole[0], whole[1])
	}
}

// Status is that of the whole. Call it while no component is being worked on.
func (d *Decomposition) Status() Status {
	whole := Status{Value: d.joined[1][0], Bound: d.joined[1][1], Feasible: true, Optimal: true}
	for _, c := range d.Components {
		whole.Feasible, whole.Infeasible = whole.Feasible && c.Feasible, whole.Infeasible || c.Infeasible
		whole.Optimal = whole.Optimal && !d.Open(c)
	}
	return whole
}

// Bound is the whole's, under the same condition.
func (d *Decomposition) Bound() float64 { return d.joined[1][1] }

// Open reports whether work on a component could still improve the whole. Under
// minimax it need only get down to the bound of the whole.
func (d *Decomposition) Open(c *Component) bool {
	return !c.Feasible || !c.Optimal && (d.Objective.Kind != objective.Minimax || !d.Meets(c.Value, d.Bound()))
}

// Statuses numbers the component of each vertex, and returns the status of each, also of those without errors.
func (d *Decomposition) Statuses() (of []int32, statuses []Status) {
	least := d.Least()
	statuses = slices.Repeat([]Status{{Value: least, Bound: least, Feasible: true, Optimal: true}}, d.of.Len())
	for _, c := range d.Components {
		statuses[d.of.Of[c.Vertices[0]]] = c.Status
	}
	return d.of.Of, statuses
}
