package presolve

import (
	"math"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
)

// Kernel is a contraction of a total that keeps an optimal clustering.
type Kernel struct{ problem.Contraction }

// Reducible reports whether Reduce takes the problem. Sums of sizes have to be exact,
// as the weight of the unlisted pairs between two cells is a difference of their products.
func Reducible(p *problem.Problem) bool { return p.Contractible() && p.Graph.ExactSizes() }

// Reduce merges vertices that some optimal clustering has together, in rounds, until one
// merges few or the budget is out. The clusters of labels are the sets that it tries to
// merge as a whole. It reports false if the problem would hardly shrink.
func Reduce(p *problem.Problem, labels []int32, budget *effort.Budget) (Kernel, bool) {
	kernel := problem.Contraction{Problem: p, Of: graph.Singletons(p.N())}
	if !p.Plain() { // the rules below know neither blocks nor weights
		kernel = p.Contract(graph.NewPartition(p.Finest()), nil)
	}
	for round, idle := 0, 0; idle < 2 && !budget.Out(); round++ {
		r := newReduction(kernel.Graph, budget)
		if round%2 == 0 {
			r.mergeConnected(graph.NewPartition(kernel.Project(labels)))
		} else {
			r.mergeDominant()
			r.mergeSimilar()
		}
		cells := r.sets.Partition()
		if idle++; float64(kernel.N()-cells.Len()) > LeastReduction*float64(r.linked) {
			budget.Spend(problem.ContractionWork * int(kernel.Size()))
			kernel, idle = kernel.Then(kernel.Contract(cells, r.regions)), 0
		}
	}
	return Kernel{kernel}, kernel.Problem != p
}

// Lift returns the clustering of the whole. It first splits clusters that nothing holds
// together, as the kernel lacks the negative pairs between components.
func (k Kernel) Lift(labels []int32) []int32 {
	return k.Contraction.Lift(k.Graph.Components(labels).Of)
}

// LiftBound turns a bound for the kernel into one for the whole.
func (k Kernel) LiftBound(bound float64) float64 { return (k.Offset + bound) * (1 - roundingError) }

// roundingError is the share of a sum of weights that a rule has to hold by, unless the sum is exact.
const roundingError = 1e-11

// reduction is one round of rules on a graph with one weight for all vertices. Each rule shows
// that a clustering which parts two vertices can be changed, at no loss, into one that does not.
type reduction struct {
	g      *graph.Graph
	budget *effort.Budget
	sets   graph.Sets
	// regions are the components where unlisted pairs weigh nothing, and otherwise nil.
	regions []int32
	// linked counts the vertices with a positive pair.
	linked int
	// margin is 0 if sums are exact.
	margin float64
	// merged marks the vertices that a later rule may move only for a gain, as a move that ties could undo a merge.
	merged []bool
}

func newReduction(g *graph.Graph, budget *effort.Budget) *reduction {
	r := &reduction{g: g, budget: budget, sets: graph.Singletons(g.N()), merged: make([]bool, g.N()), margin: roundingError}
	size, wholeSizes := 0.0, true
	for v := range int32(g.N()) {
		if size, wholeSizes = size+g.Size(v), wholeSizes && g.Size(v) == math.Floor(g.Size(v)); g.Positive(v) > 0 {
			r.linked++
		}
	}
	const exactBits = 0x1p50
	if wholeSizes && (g.TotalWeight()+g.Missing()*size*size)*size < exactBits*g.Grain() {
		r.margin = 0
	}
	if g.Missing() == 0 {
		r.regions = g.Components(nil).Of
	}
	budget.Spend(10*g.Pairs() + 20*g.N())
	return r
}

func (r *reduction) merge(u, v int32) {
	r.sets.Union(u, v)
	r.merged[u], r.merged[v] = true, true
}
