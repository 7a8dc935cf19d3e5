package problem

import (
	"math"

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
func (p *Problem) Meets(value, bound float64) bool { return Gap(value, bound) <= p.closedGap(value) }

// closedGap is the relative gap that counts as none. Where errors come in steps,
// no other clustering's value may fit into it, nor another part's.
func (p *Problem) closedGap(value float64) float64 {
	const roundingError = 1e-15 // of a root or of a user's function
	switch step := p.wholeStep / math.Abs(value); {
	case p.wholeStep == 0:
		return OptimalGap
	case p.Objective.Kind == objective.Norm || p.Objective.Kind == objective.Convex:
		return min(OptimalGap, max(roundingError, step*step/4)) // sums of squares are a step squared apart
	default:
		return min(OptimalGap, step/2)
	}
}

// Reaches reports whether a bound is so near a value that, as values come in steps, none below it is left.
func (p *Problem) Reaches(value, bound float64) bool {
	kind := p.Objective.Kind
	return (kind == objective.Total || kind == objective.TopK) && value-bound < p.valueStep/2
}

// JustBelow returns a value so little under this one that a bound there Meets it.
func (p *Problem) JustBelow(value float64) float64 { return value * (1 - 0.9*p.closedGap(value)) }

// Cutoff is about the least bound that RoundUp takes to a value. It is a hint for when to stop, and proves nothing.
func (p *Problem) Cutoff(value float64) float64 {
	const margin = 1e-3 // of a step
	switch o := p.Objective; {
	case o.Kind == objective.Total || o.Kind == objective.TopK:
		return value - p.valueStep*(1-margin)
	case o.Kind == objective.Norm && o.P == 2:
		return math.Sqrt(max(0, value*value-p.valueStep*p.valueStep*(1-margin)))
	default:
		return value
	}
}

// RoundDown lowers a worst error to the next that a clustering can have.
func (p *Problem) RoundDown(level float64) float64 {
	if p.step == 0 {
		return level
	}
	return p.step * math.Floor(level/p.step)
}

// RoundUp raises a bound to the next value that a clustering can have.
func (p *Problem) RoundUp(bound float64) float64 {
	o, step := p.Objective, p.valueStep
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
