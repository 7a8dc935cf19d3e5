package minimax

import (
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/bound/rules"
	"github.com/localcc/localcc/internal/problem"
)

// A refutation starts from the vertices that have the most positive weight, and from those that have the most error in
// the best clustering known. It nearly always comes from the very first.
const (
	// startingVertices is how many of each kind rules.Peeler tries, and how many may be the root of a tree.
	startingVertices = 8
	// pairedVertices is how many of each kind the pair rules look at.
	pairedVertices = 500
)

// A quickRule refutes caps without branching, or gives up.
type quickRule func(caps []float64, budget *effort.Budget) (refuted bool)

// quickRules returns the rules in the order in which to try them. The two keys rank the vertices.
func quickRules(p *problem.Problem, byWeight, byError func(v int32) float64) (list []quickRule) {
	heaviest := top(p.N(), pairedVertices, byWeight)
	worst := top(p.N(), pairedVertices, byError)
	if rules.CanPeel(p.Graph) {
		peeler := rules.NewPeeler(p.Graph)
		k := min(startingVertices, p.N())
		for _, v := range interleave(heaviest[:k], worst[:k]) {
			list = append(list, func(caps []float64, budget *effort.Budget) bool {
				if p.Graph.Positive(v) <= caps[v] {
					return false
				}
				return peeler.Refute(caps, v, budget)
			})
		}
	}
	pairs := rules.NewPairRules(p)
	paired := interleave(heaviest, worst)
	return append(list, func(caps []float64, budget *effort.Budget) bool { return pairs.Refute(caps, paired, budget) })
}
