// Package bound holds what the lower bounds that need no branching have in common. The bounds
// are in its subpackages: rules refutes caps on the errors of single vertices, and packing and
// cuts bound weighted sums of errors.
package bound

import (
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
)

// RoundingError, times the size of the terms of a sum, is the margin by which
// the sum must pass a limit to count as a proof.
const RoundingError = 1e-12

// NonSingleton reports whether v cannot stay alone within the caps and the rules.
func NonSingleton(p *problem.Problem, caps []float64, v int32) bool {
	return !objective.Within(p.Graph.Positive(v), caps[v]) || p.Rules.Block(v) != nil
}
