package cuts

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/objective"
)

// proximal is the proximal point method on some rows, with coordinate ascent on the dual of each
// step (Hildreth, 1957). It updates one row at a time, so a new row takes effect at once.
//
// A variable is its centre less its step times its reduced cost, clipped to [0, 1]. Each
// sweep over the rows is followed by a move of the centres towards the point.
type proximal struct {
	*Model
	rows         []Row
	literals     int
	centre, step []float64
	typicalCost  float64

	tangent Tangent
	// multipliers are the tangent's slopes without the vertex weights. They move only if there is a projector.
	multipliers []float64
	projector   *objective.Projector
}

func newProximal(m *Model, multipliers []float64, offset float64) proximal {
	o := m.Objective
	p := proximal{
		Model: m, multipliers: slices.Clone(multipliers), typicalCost: 1,
		tangent: Tangent{floats.MulTo(make([]float64, m.N()), multipliers, o.Weights), offset},
	}
	if o.Kind == objective.Norm || o.Kind == objective.TopK {
		p.projector = o.Projector()
	}
	var costs []float64
	for e := 0; e < len(m.Pairs); e += 1 + len(m.Pairs)/ScaleSample {
		if cost := p.tangent.Cost(m.Pairs[e]); cost > 0 {
			costs = append(costs, cost)
		}
	}
	if slices.Sort(costs); len(costs) > 0 {
		p.typicalCost = costs[len(costs)/2]
	}
	p.extend()
	return p
}

// extend sets up the variables that are new.
func (p *proximal) extend() {
	for e := len(p.step); e < len(p.Pairs); e++ {
		pair, step := p.Pairs[e], 0.0
		cost := p.tangent.Cost(pair)
		if p.Decided[e] == Free {
			step = min(math.MaxFloat64, AscentStep/(TypicalShare*p.typicalCost+(1-TypicalShare)*cost))
		}
		p.centre, p.step = append(p.centre, p.X[e]), append(p.step, step)
		p.X[e] += math.Copysign(step*cost, pair.Weight)
	}
}

// shift changes a row's multiplier.
func (p *proximal) shift(row *Row, change float64) {
	row.Multiplier += change
	x, step := p.X, p.step
	for _, l := range row.Literals {
		x[l>>1] += l.Sign() * change * step[l>>1]
	}
}

// project moves a row's multiplier towards where the row is tight, by one step of Newton's method that does not overshoot.
func (p *proximal) project(row *Row) {
	x, step := p.X, p.step
	atHalf := float64(row.Least) - float64(len(row.Literals))/2
	short, slope, allSteps := atHalf, 0.0, 0.0
	for _, l := range row.Literals {
		at, s := x[l>>1], step[l>>1]
		if short, allSteps = short-l.Sign()*(clip(at)-0.5), allSteps+s; math.Abs(at-0.5) < 0.5 {
			slope += s
		}
	}
	if matters := short > negligible || short < -negligible && row.Multiplier > 0; !matters {
		return
	}
	change := max(-row.Multiplier, short/max(slope, allSteps/float64(len(row.Literals))))
	after := atHalf
	for _, l := range row.Literals {
		after -= l.Sign() * (clip(x[l>>1]+l.Sign()*change*step[l>>1]) - 0.5)
	}
	if after*short < 0 {
		change *= short / (short - after)
	}
	p.shift(row, change)
}

// sweep projects on each row, in the order opposite to the last, and moves the centres and the tangent.
func (p *proximal) sweep(budget *effort.Budget) {
	for r := range p.rows {
		p.project(&p.rows[r])
	}
	slices.Reverse(p.rows)
	for e, centre := range p.centre {
		moved := CentreDamping * (clip(p.X[e]) - centre)
		p.centre[e], p.X[e] = centre+moved, p.X[e]+moved
	}
	if budget.Spend(p.sweepWork()); p.projector != nil {
		p.moveTangent()
		budget.Spend(15*len(p.Pairs) + 150*p.N())
	}
}

func (p *proximal) sweepWork() int {
	return 8*p.literals + 30*len(p.rows) + 3*len(p.centre) + 20*p.N() + 100
}

// moveTangent takes a step of projected gradient ascent on the vertices' multipliers.
// A vertex's step is the shorter, the more its error responds to its multiplier.
func (p *proximal) moveTangent() {
	weights, errs := p.Objective.Weights, p.Errors()
	steps, target := make([]float64, p.N()), make([]float64, p.N())
	for e, pair := range p.Pairs {
		if math.Abs(p.X[e]-0.5) < 0.5+ResponseBand {
			response := pair.Weight * p.step[e] * pair.Weight
			steps[pair.U] += response * weights[pair.U] * weights[pair.U]
			steps[pair.V] += response * weights[pair.V] * weights[pair.V]
		}
	}
	floor := ResponseFloor * floats.Sum(steps) / float64(len(steps))
	for v, w := range weights {
		steps[v] = TangentStep / (steps[v] + floor)
		if target[v] = p.multipliers[v] + steps[v]*w*errs[v]; math.IsNaN(target[v]) || math.IsInf(target[v], 0) || steps[v] == 0 {
			return
		}
	}
	p.projector.Project(p.multipliers, target, steps)
	change := Tangent{Slopes: target}
	for v, w := range weights {
		slope := p.multipliers[v] * w
		change.Slopes[v], p.tangent.Slopes[v] = slope-p.tangent.Slopes[v], slope
	}
	for e, pair := range p.Pairs {
		p.X[e] += math.Copysign(p.step[e], pair.Weight) * change.Cost(pair)
	}
}
