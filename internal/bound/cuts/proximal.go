package cuts

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/objective"
)

const (
	// A variable's step is stepScale divided by a blend of its own cost and the typical cost.
	stepScale = 2
	// typicalShare is the typical cost's share of that blend. It keeps the step finite for a pair that costs nothing.
	typicalShare = 0.3
	// centreDamping is how far a sweep moves the centres towards the point. From about a half on, they oscillate.
	centreDamping = 0.25
	// addedResponse is the share of the mean response that multiplierSteps adds at each vertex, to keep steps finite.
	addedResponse = 0.1
)

// proximal is the proximal point method on some rows, with coordinate ascent on the dual of each
// step (Hildreth, 1957). It updates one row at a time, so a new row takes effect at once.
//
// A variable is its centre less its step times its reduced cost, clipped to [0, 1]. The model's X has
// it before the clipping. Each sweep over the rows is followed by a move of the centres towards the point.
type proximal struct {
	m            *Model
	rows         []Row
	literals     int       // in all rows
	centre, step []float64 // by variable
	typicalCost  float64

	tangent Tangent
	// multipliers are the tangent's slopes without the vertex weights. They move only if there is a projector.
	multipliers []float64
	projector   *objective.Projector
}

func newProximal(m *Model, multipliers []float64, offset float64) *proximal {
	o := m.Problem.Objective
	tangent := Tangent{Slopes: floats.MulTo(make([]float64, len(multipliers)), multipliers, o.Weights), Offset: offset}
	p := &proximal{
		m:           m,
		typicalCost: medianCost(m.Pairs, tangent),
		tangent:     tangent,
		multipliers: slices.Clone(multipliers),
	}
	if o.Kind == objective.Norm || o.Kind == objective.TopK {
		p.projector = o.Projector()
	}
	p.addNewVariables()
	return p
}

// medianCost is taken over the pairs that cost something, and is 1 if there are none.
func medianCost(pairs []Pair, tangent Tangent) float64 {
	var costs []float64
	for _, pair := range pairs {
		if cost := tangent.Cost(pair); cost > 0 {
			costs = append(costs, cost)
		}
	}
	if len(costs) == 0 {
		return 1
	}
	slices.Sort(costs)
	return costs[len(costs)/2]
}

// addNewVariables gives a centre and a step to the variables that the model has gained.
func (p *proximal) addNewVariables() {
	m := p.m
	for e := len(p.step); e < len(m.Pairs); e++ {
		cost := p.tangent.Cost(m.Pairs[e])
		step := 0.0
		if m.Decided[e] == Free {
			step = min(math.MaxFloat64, stepScale/(typicalShare*p.typicalCost+(1-typicalShare)*cost))
		}
		p.centre = append(p.centre, m.X[e])
		p.step = append(p.step, step)
		m.X[e] += math.Copysign(step*cost, m.Pairs[e].Weight)
	}
}

func (p *proximal) addRow(row Row, multiplier float64) {
	p.shift(&row, multiplier)
	p.rows = append(p.rows, row)
	p.literals += len(row.Literals)
}

// shift changes a row's multiplier, and moves its variables to match.
func (p *proximal) shift(row *Row, change float64) {
	row.Multiplier += change
	x, step := p.m.X, p.step
	for _, l := range row.Literals {
		x[l.Variable()] += l.Sign() * change * step[l.Variable()]
	}
}

// project moves a row's multiplier towards where the row is tight, by one step of Newton's
// method. If that step overshoots, a secant step shortens it.
func (p *proximal) project(row *Row) {
	x, step := p.m.X, p.step
	violationAtHalf := float64(row.Least) - float64(len(row.Literals))/2
	violation := violationAtHalf
	var slope, allSteps float64
	for _, l := range row.Literals {
		at, s := x[l.Variable()], step[l.Variable()]
		violation -= l.Sign() * (clip(at) - 0.5)
		allSteps += s
		if math.Abs(at-0.5) < 0.5 { // a clipped variable does not respond
			slope += s
		}
	}
	mustMove := violation > negligible || violation < -negligible && row.Multiplier > 0
	if !mustMove {
		return
	}
	meanStep := allSteps / float64(len(row.Literals))
	change := max(-row.Multiplier, violation/max(slope, meanStep))
	after := violationAtHalf
	for _, l := range row.Literals {
		after -= l.Sign() * (clip(x[l.Variable()]+l.Sign()*change*step[l.Variable()]) - 0.5)
	}
	if after*violation < 0 {
		change *= violation / (violation - after)
	}
	p.shift(row, change)
}

// sweep projects on each row, in the order opposite to the last sweep's, and moves the centres and the tangent.
func (p *proximal) sweep(budget *effort.Budget) {
	for r := range p.rows {
		p.project(&p.rows[r])
	}
	slices.Reverse(p.rows)
	x := p.m.X
	for e, centre := range p.centre {
		moved := centreDamping * (clip(x[e]) - centre)
		p.centre[e] += moved
		x[e] += moved
	}
	budget.Spend(p.sweepWork())
	if p.projector != nil {
		p.moveTangent()
		budget.Spend(15*len(p.m.Pairs) + 150*p.m.Problem.N())
	}
}

func (p *proximal) sweepWork() int {
	return 8*p.literals + 30*len(p.rows) + 3*len(p.centre) + 20*p.m.Problem.N() + 100
}

// moveTangent takes a step of projected gradient ascent on the vertices' multipliers,
// unless the step is out of the range of floating point.
func (p *proximal) moveTangent() {
	m, weights := p.m, p.m.Problem.Objective.Weights
	errs := m.Errors()
	steps := p.multiplierSteps()
	unprojected := make([]float64, len(weights))
	for v, w := range weights {
		unprojected[v] = p.multipliers[v] + steps[v]*w*errs[v]
		if !isFinite(unprojected[v]) || steps[v] == 0 {
			return
		}
	}
	p.projector.Project(p.multipliers, unprojected, steps)
	change := Tangent{Slopes: unprojected} // reuses the memory
	for v, w := range weights {
		slope := p.multipliers[v] * w
		change.Slopes[v] = slope - p.tangent.Slopes[v]
		p.tangent.Slopes[v] = slope
	}
	for e, pair := range m.Pairs {
		m.X[e] += math.Copysign(p.step[e], pair.Weight) * change.Cost(pair)
	}
}

// multiplierSteps returns the step of each vertex's multiplier. It is the inverse of the
// vertex's response, the rate at which its weighted error falls as its multiplier rises.
func (p *proximal) multiplierSteps() []float64 {
	weights := p.m.Problem.Objective.Weights
	responses := make([]float64, len(weights))
	for e, pair := range p.m.Pairs {
		if math.Abs(p.m.X[e]-0.5) < 0.5 { // a clipped variable does not respond
			response := pair.Weight * p.step[e] * pair.Weight
			responses[pair.U] += response * weights[pair.U] * weights[pair.U]
			responses[pair.V] += response * weights[pair.V] * weights[pair.V]
		}
	}
	added := addedResponse * floats.Sum(responses) / float64(len(responses))
	steps := responses // reuses the memory
	for v, response := range responses {
		steps[v] = 1 / (response + added)
	}
	return steps
}

// validTangent returns a tangent that is surely below the objective. A projection
// leaves the multipliers only nearly within the dual ball, so they are scaled into it.
func (p *proximal) validTangent() Tangent {
	if p.projector == nil {
		return p.tangent
	}
	o := p.m.Problem.Objective
	slopes := slices.Clone(p.multipliers)
	o.Normalize(slopes)
	floats.Mul(slopes, o.Weights)
	return Tangent{Slopes: slopes, Offset: p.tangent.Offset}
}
