// Package bound holds the lower bounds that need no branching.
//
// For minimax and for tolerances the question is a decision: is there a
// clustering with at most caps[v] errors at each v? PairRules and Peeler refute
// caps. Pack bounds weighted sums of errors.
package bound

import (
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
)

// RoundingError, times the size of the terms of a sum, is the margin by which
// the sum must pass a limit to count as a proof.
const RoundingError = 1e-12

const none = -1

// NonSingleton reports whether v cannot stay alone within the caps and the rules.
func NonSingleton(p *problem.Problem, caps []float64, v int32) bool {
	return !objective.Within(p.Graph.Positive(v), caps[v]) || p.Rules.Block(v) != nil
}
