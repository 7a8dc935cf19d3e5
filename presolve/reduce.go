package presolve

import (
	"math"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
)

// Kernel is a contraction of a total that keeps an optimal clustering.
type Kernel struct{ problem.Contraction }

// Reducible reports whether Reduce takes the problem. Sums of the vertices' sizes have to be exact, as the weight of
// the unlisted pairs between two merged sets is found by subtracting products of sizes.
func Reducible(p *problem.Problem) bool { return p.Contractible() && p.Graph.ExactSizes() }

// Reduce merges vertices that some optimal clustering has together. Its rounds alternate between mergeConnected,
// which looks within the clusters of labels, and the rules for single pairs. It ends once two rounds in a row merge
// few vertices, or the budget is out. It reports false if the problem is left as it was.
func Reduce(p *problem.Problem, labels []int32, budget *effort.Budget) (Kernel, bool) {
	kernel := problem.Contraction{Problem: p, Of: graph.Singletons(p.N())}
	if !p.Plain() { // the rules for merging know neither blocks nor vertex weights
		kernel = p.Contract(graph.NewPartition(p.Finest()), nil)
	}
	idleRounds := 0
	for round := 0; idleRounds < 2 && !budget.Out(); round++ {
		r := newReduction(kernel.Graph, budget)
		if round%2 == 0 {
			r.mergeConnected(graph.NewPartition(kernel.Project(labels)))
		} else {
			r.mergeDominant()
			r.mergeSimilar()
		}
		cells := r.sets.Partition()
		if float64(kernel.N()-cells.Len()) <= leastReduction*float64(r.mergeable) {
			idleRounds++
			continue
		}
		budget.Spend(problem.ContractionWork * int(kernel.Size()))
		kernel = kernel.Then(kernel.Contract(cells, r.regions))
		idleRounds = 0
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
	// sets are the vertices merged so far.
	sets graph.Sets
	// regions labels the components if unlisted pairs weigh nothing, and is otherwise nil.
	regions []int32
	// mergeable counts the vertices with a positive pair.
	mergeable int
	// margin is roundingError, or 0 if sums are exact.
	margin float64
	// merged marks the vertices that a later rule may move only for a gain, as a move that ties could undo a merge.
	merged []bool
}

func newReduction(g *graph.Graph, budget *effort.Budget) *reduction {
	r := &reduction{g: g, budget: budget, sets: graph.Singletons(g.N()), merged: make([]bool, g.N())}
	for v := range int32(g.N()) {
		if g.Positive(v) > 0 {
			r.mergeable++
		}
	}
	if !exactSums(g) {
		r.margin = roundingError
	}
	if g.Missing() == 0 {
		r.regions = g.Components(nil).Of
	}
	budget.Spend(10*g.Pairs() + 20*g.N())
	return r
}

// exactSums reports whether the rules compute without rounding on g. They add up weights times sizes. If the sizes
// are integers, each such sum is a number of grains, and is exact as long as that number fits a float64.
func exactSums(g *graph.Graph) bool {
	const mostGrains = 0x1p50
	size := 0.0
	for v := range int32(g.N()) {
		if g.Size(v) != math.Floor(g.Size(v)) {
			return false
		}
		size += g.Size(v)
	}
	return (g.TotalWeight()+g.Missing()*size*size)*size < mostGrains*g.Grain()
}

func (r *reduction) merge(u, v int32) {
	r.sets.Union(u, v)
	r.merged[u], r.merged[v] = true, true
}

// leastReduction is the share of the vertices with a positive pair that a round must merge to pay for a contraction.
const leastReduction = 0.02
