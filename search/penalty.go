package search

import (
	"math"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/objective"
)

// Shape is the form of a Goal.
type Shape int

// The shapes, as functions of the vertices' heights.
const (
	Peak  Shape = iota // the highest
	Power              // the sum of height^P
	Hinge              // the sum of the parts above Level
	Flat               // the sum
)

// Goal is what a Walker minimises, within the caps: a Shape of the heights
// Slopes[v] * (error(v) - Offsets[v]), with ties broken by the total error.
type Goal struct {
	Shape Shape
	P     float64
	// Level is Hinge's threshold, and for Power about the largest height.
	Level float64
	// Floor is a height below which Peak need not go.
	Floor float64
	// Offsets and Caps may be nil.
	Slopes, Offsets, Caps []float64

	// unit is the typical weight of a pair, and step what that adds to a height.
	unit, step float64
}

// Prepare sets the goal's scales for a graph. Call it before any other use.
func (goal *Goal) Prepare(g *graph.Graph) *Goal {
	goal.unit, goal.step = typicalWeight(g), 0
	counted := 0.0
	for _, slope := range goal.Slopes {
		if slope > 0 {
			goal.step += slope
			counted++
		}
	}
	if goal.step *= goal.unit / counted; counted == 0 || goal.step == 0 {
		goal.step = 1
	}
	return goal
}

// Height is v's height at an error.
func (goal *Goal) Height(v int32, err float64) float64 {
	if goal.Offsets != nil {
		err -= goal.Offsets[v]
	}
	return goal.Slopes[v] * err
}

// Step is about what one wrong pair adds to a height.
func (goal *Goal) Step() float64 { return goal.step }

// Peak is the greatest height of a vertex that counts.
func (goal *Goal) Peak(errs []float64) float64 {
	peak := math.Inf(-1)
	for v, e := range errs {
		if goal.Slopes[v] > 0 {
			peak = max(peak, goal.Height(int32(v), e))
		}
	}
	return peak
}

// penalty is a convex function of one vertex's error, whose sum stands in for a
// Goal. It is scaled so that one more wrong pair costs a vertex that matters about 1.
type penalty struct {
	*Goal
	level     float64
	sharpness float64 // per unit of height
	gain      float64
	power     float64
	total     float64 // the cost of a unit of error at any vertex
	wall      float64 // the cost of a unit of error above a cap
}

// penalty returns the goal's stand-in around a level. Blur is the number of steps
// over which Peak's cost doubles, or Hinge's corner is rounded.
func (goal *Goal) penalty(level, blur, total, wall float64) penalty {
	p := penalty{Goal: goal, level: level, sharpness: 1 / (blur * goal.step), gain: blur, total: total / goal.unit, wall: wall / goal.unit}
	switch goal.Shape {
	case Power:
		p.sharpness = 1 / max(level, goal.step)
		p.power = min(goal.P, max(2, level/(blur*goal.step))) // no sharper than a Peak
		p.gain = 1 / (p.power * p.sharpness * goal.step)
	case Flat:
		p.gain = 1 / goal.step
	default:
	}
	return p
}

func (p *penalty) at(v int32, err float64) float64 {
	cost, height := p.total*err, p.Height(v, err)
	if p.Caps != nil && err > p.Caps[v] {
		cost += p.wall * (err - p.Caps[v])
	}
	if p.Slopes[v] == 0 {
		return cost
	}
	switch p.Shape {
	case Peak:
		return cost + p.gain*exp2((height-p.level)*p.sharpness)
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

// judge is the sharp penalty that decides what is kept.
func (goal *Goal) judge(level float64) penalty {
	const tieBreak = 1e-7
	blur := 0.4
	if goal.Shape == Hinge {
		blur = 0.01
	}
	judge := goal.penalty(level, blur, tieBreak, 0)
	judge.power = goal.P
	return judge
}

func (p *penalty) cost(v int32, err float64) (c Cost) {
	if p.Caps != nil && !objective.Within(err, p.Caps[v]) {
		c.Excess = err - p.Caps[v]
	}
	// Lowering one vertex from the peak is worth raising many to just below it.
	if above := (p.Height(v, err)-p.level)/p.step + 1; p.Shape == Peak && p.Slopes[v] > 0 && above > 0.01 {
		const steepness, belowCaps = 10, 1e-9
		c.Excess += belowCaps * p.unit * min(1e6, exp2(steepness*(above-1)))
	}
	c.Penalty = p.at(v, err)
	return c
}

// Recombine is the package's Recombine for this goal, given both error vectors.
func (goal *Goal) Recombine(a, b []int32, errsA, errsB []float64) []int32 {
	level := goal.Level
	if goal.Shape == Peak {
		level = goal.Peak(errsA)
	}
	judge := goal.judge(level)
	return Recombine(a, b, func(v int32) Cost {
		change := judge.cost(v, errsB[v])
		change.add(judge.cost(v, errsA[v]), -1)
		return change
	})
}
