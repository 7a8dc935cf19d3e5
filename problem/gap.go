package problem

import (
	"math"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/objective"
)

// OptimalGap is the relative gap that counts as none where weights are real numbers.
const OptimalGap = 1e-9

// Gap is the relative distance from a value down to its bound.
func Gap(value, bound float64) float64 {
	if value <= bound {
		return 0
	}
	return (value - bound) / max(math.Abs(value), math.Abs(bound))
}

// Meets reports whether a bound proves a value optimal.
func (p *Problem) Meets(value, bound float64) bool { return Gap(value, bound) <= OptimalGap }

// RoundUp raises a bound to the next value that a clustering can have.
func (p *Problem) RoundUp(bound float64) float64 {
	o := p.Objective
	step := p.Graph.Grain() * graph.Grain(o.Weights)
	if o.Kind == objective.Total && Uniform(o.Weights) && !p.Graph.HasFixed() {
		step *= 2 // a violated pair counts at both ends
	}
	if step == 0 || o.Kind == objective.Convex || o.Kind == objective.Norm && o.P != 2 {
		return bound
	}
	const roundingError = 1e-10
	steps := bound / step
	if o.Kind == objective.Norm {
		return max(bound, step*math.Sqrt(math.Ceil(steps*steps*(1-roundingError))))
	}
	return max(bound, step*math.Ceil(steps*(1-roundingError)))
}
