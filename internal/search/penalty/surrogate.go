package penalty

import (
	"math"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
	"github.com/localcc/localcc/objective"
)

// Shape is the form of a Surrogate.
type Shape int

// The shapes, as functions of the vertices' heights.
const (
	Peak  Shape = iota // the highest
	Power              // the sum of height^P
	Hinge              // the sum of the parts above Level
	Flat               // the sum
	// squaredExcess is the sum of the squares of the errors above their Offsets. Slopes, unless nil, weigh the total.
	squaredExcess
)

// Surrogate is what an IteratedSearch minimises, within the caps: a Shape of the heights
// Slopes[v] * (error(v) - Offsets[v]), with ties broken by the total error.
type Surrogate struct {
	Shape Shape
	P     float64
	// Level is Hinge's threshold, and for Power about the largest height.
	Level float64
	// Target is a height below which Peak need not go.
	Target float64
	// Offsets and Caps may be nil.
	Slopes, Offsets, Caps []float64

	// unit is the typical weight of a pair, and step what that adds to a height.
	unit, step float64
	// leastOffset is of the vertices that count.
	leastOffset float64
}

// Prepare sets the surrogate's scales for a graph. Call it before any other use.
func (surrogate *Surrogate) Prepare(g *graph.Graph) *Surrogate {
	surrogate.unit, surrogate.step = search.TypicalWeight(g), 0
	counted := 0.0
	for v, slope := range surrogate.Slopes {
		if slope > 0 {
			if surrogate.Offsets != nil && (counted == 0 || surrogate.Offsets[v] < surrogate.leastOffset) {
				surrogate.leastOffset = surrogate.Offsets[v]
			}
			surrogate.step += slope
			counted++
		}
	}
	if surrogate.step *= surrogate.unit / counted; counted == 0 || surrogate.step == 0 {
		surrogate.step = 1
	}
	return surrogate
}

// Height is v's height at an error.
func (surrogate *Surrogate) Height(v int32, err float64) float64 {
	if surrogate.Offsets != nil {
		err -= surrogate.Offsets[v]
	}
	return surrogate.Slopes[v] * err
}

// Step is about what one wrong pair adds to a height.
func (surrogate *Surrogate) Step() float64 { return surrogate.step }

// Margin is about the fall from a height if the errors there fall by a share, and at least a step.
func (surrogate *Surrogate) Margin(height, share float64) float64 {
	return max(surrogate.step, share*(height+surrogate.leastOffset))
}

// Peak is the greatest height of a vertex that counts.
func (surrogate *Surrogate) Peak(errs []float64) float64 {
	peak := math.Inf(-1)
	for v, e := range errs {
		if surrogate.Slopes[v] > 0 {
			peak = max(peak, surrogate.Height(int32(v), e))
		}
	}
	return peak
}

// penalty is a convex function of one vertex's error, whose sum stands in for a
// Surrogate. It is scaled so that one more wrong pair costs a vertex that matters about 1.
type penalty struct {
	*Surrogate
	level     float64
	sharpness float64 // per unit of height
	gain      float64
	power     float64
	total     float64 // the cost of a unit of error at any vertex
	capWeight float64 // the cost of a unit of error above a cap
}

// penalty returns the surrogate's stand-in around a level. Smoothing is the number of steps
// over which Peak's cost doubles, or Hinge's corner is rounded.
func (surrogate *Surrogate) penalty(level, smoothing, total, capWeight float64) penalty {
	p := penalty{Surrogate: surrogate, level: level, sharpness: 1 / (smoothing * surrogate.step), gain: smoothing, total: total / surrogate.unit, capWeight: capWeight / surrogate.unit}
	switch surrogate.Shape {
	case Power:
		p.sharpness = 1 / max(level, surrogate.step)
		p.power = min(surrogate.P, max(2, level/(smoothing*surrogate.step))) // no sharper than a Peak
		p.gain = 1 / (p.power * p.sharpness * surrogate.step)
	case Flat:
		p.gain = 1 / surrogate.step
	default:
	}
	return p
}

func (p *penalty) at(v int32, err float64) float64 {
	if p.Shape == squaredExcess {
		return p.squaredExcess(v, err)
	}
	cost, height := p.total*err, p.Height(v, err)
	if p.Caps != nil && err > p.Caps[v] {
		cost += p.capWeight * (err - p.Caps[v])
	}
	if p.Slopes[v] == 0 {
		return cost
	}
	switch p.Shape {
	case Peak:
		return cost + p.gain*search.Exp2((height-p.level)*p.sharpness)
	case Power:
		x := math.Abs(height * p.sharpness)
		if p.power == 2 {
			return cost + p.gain*x*x
		}
		return cost + p.gain*min(0x1p900, math.Pow(x, p.power))
	case Hinge:
		x := (height - p.level) * p.sharpness
		if x >= 1 {
			return cost + p.gain*x
		}
		if x > -1 {
			cost += p.gain * (x + 1) * (x + 1) / 4
		}
		return cost
	default:
		return cost + p.gain*height
	}
}

func (p *penalty) squaredExcess(v int32, err float64) float64 {
	cost := p.total * err
	if p.Slopes != nil {
		cost *= p.Slopes[v]
	}
	if excess := err - p.Offsets[v]; excess > 0 {
		cost += p.gain * excess * (excess * p.sharpness)
	}
	return cost
}

// acceptance is the sharp penalty that decides what is kept.
func (surrogate *Surrogate) acceptance(level float64) penalty {
	smoothing := AcceptancePeakSmoothing
	if surrogate.Shape == Hinge {
		smoothing = AcceptanceHingeSmoothing
	}
	acceptance := surrogate.penalty(level, smoothing, AcceptanceTotalWeight, 0)
	acceptance.power = surrogate.P
	return acceptance
}

func (p *penalty) cost(v int32, err float64) (c search.Cost) {
	if p.Caps != nil && !objective.Within(err, p.Caps[v]) {
		c.Excess = err - p.Caps[v]
	}
	// Lowering one vertex from the peak is worth raising many to just below it.
	if above := (p.Height(v, err)-p.level)/p.step + 1; p.Shape == Peak && p.Slopes[v] > 0 && above > PeakReach {
		c.Peak = min(MostPeakCost, search.Exp2(PeakSteepness*(above-1)))
	}
	c.Penalty = p.at(v, err)
	return c
}

// Recombine is the package's Recombine for this surrogate.
func (surrogate *Surrogate) Recombine(a, b problem.Solution) []int32 {
	level := surrogate.Level
	if surrogate.Shape == Peak {
		level = surrogate.Peak(a.Errors)
	}
	acceptance := surrogate.acceptance(level)
	return search.Recombine(a.Labels, b.Labels, func(v int32) search.Cost {
		change := acceptance.cost(v, b.Errors[v])
		change.Add(acceptance.cost(v, a.Errors[v]), -1)
		return change
	})
}
