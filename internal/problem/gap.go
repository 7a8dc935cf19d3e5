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

// closedGap is the relative gap that counts as none. Where errors come in steps it is narrower than one step, so that
// no better clustering can lie within it. A part uses the step of the whole problem, so that the same is true once
// the parts are put together.
func (p *Problem) closedGap(value float64) float64 {
	const roundingError = 1e-15 // of a root or of a user's function
	if p.wholeStep == 0 {
		return OptimalGap
	}
	step := p.wholeStep / math.Abs(value)
	if kind := p.Objective.Kind; kind == objective.Norm || kind == objective.Convex {
		return min(OptimalGap, max(roundingError, step*step/4)) // sums of squares are a step squared apart
	}
	return min(OptimalGap, step/2)
}

// Reaches reports whether a bound is within half a step of a value of the total or TopK.
// No lower value is then possible.
func (p *Problem) Reaches(value, bound float64) bool {
	kind := p.Objective.Kind
	return (kind == objective.Total || kind == objective.TopK) && value-bound < p.valueStep/2
}

// JustBelow returns a number under value that is still so near that, as a bound, it Meets the value.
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

// RoundDown lowers a level to the nearest one that a clustering can have.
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
