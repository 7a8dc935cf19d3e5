package minimax

import (
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
)

// DestructiveBound raises a lower bound on the largest weighted error, by refuting one
// level after another. The objective's caps must be feasible.
type DestructiveBound struct {
	*FeasibilitySolver
	o *objective.Objective
	// Lower is the bound so far. The caller may raise it.
	Lower float64

	// level is the one being tried, and beyond is the bound that refuting it gives.
	level, beyond float64
	// reach is how far into the gap to aim; it shrinks when a level takes too long.
	reach            float64
	rounds, patience int
	// quickInARow counts the levels that were refuted in their first round, since one took longer.
	quickInARow int
}

// NewDestructiveBound returns a DestructiveBound with the trees of NewFeasibilitySolver.
func NewDestructiveBound(p *problem.Problem, trees int, bytes float64) *DestructiveBound {
	return &DestructiveBound{FeasibilitySolver: NewFeasibilitySolver(p, trees, bytes), o: p.Objective, level: -1, reach: 1, patience: 1}
}

// Quick raises the bound by the rules that need no branching, given the best
// errors known. Each rule is tried at the bound, and bisected if it holds there.
func (d *DestructiveBound) Quick(errs []float64, budget *effort.Budget) {
	weighted := func(amount func(v int32) float64) func(v int32) float64 {
		return func(v int32) float64 { return d.o.Weights[v] * amount(v) }
	}
	upper := d.problem.JustBelow(d.o.Worst(errs))
	for _, refutes := range d.rules(weighted(d.g.Positive), weighted(func(v int32) float64 { return errs[v] })) {
		for level, hi := d.Lower, upper; d.Lower < hi && !budget.Out(); level = (d.Lower + hi) / 2 {
			if hi-d.Lower < RulePrecision*upper && d.g.Grain() < RuleGrain*upper {
				break
			}
			caps, beyond := d.problem.CapsAt(level)
			if budget.Spend(4 * len(caps)); refutes(caps, budget) {
				d.Lower = max(d.Lower, beyond)
			} else {
				hi = d.attained(caps)
			}
		}
	}
}

// attained is the lowest level that gives caps as large as these.
func (d *DestructiveBound) attained(caps []float64) (level float64) {
	for v, weight := range d.o.Weights {
		if weight > 0 {
			level = max(level, weight*caps[v])
		}
	}
	return level * (1 - 0.9*problem.OptimalGap) // below it by more than CapsAt adds
}

// Synchronize takes in the trees' work since ChooseTarget.
func (d *DestructiveBound) Synchronize() {
	if d.level >= 0 && d.Refuted() {
		switch d.quickInARow++; {
		case d.rounds > 0:
			d.reach, d.quickInARow = TargetAdvance*d.reach, 0
		case d.quickInARow <= CheapLevels:
			d.reach = min(CheapReach, QuickAdvance*d.reach)
		default:
			d.reach *= QuickAdvance
		}
		d.Lower, d.level, d.reach = max(d.Lower, d.beyond), -1, min(1, d.reach)
	}
}

// ChooseTarget sets the next level if need be, and starts its trees, given the best errors known.
func (d *DestructiveBound) ChooseTarget(errs []float64) {
	upper := d.problem.JustBelow(d.o.Worst(errs))
	d.rounds++
	switch {
	case d.level < 0 || d.level > upper || d.beyond <= d.Lower:
	case d.rounds > d.patience && d.attained(d.caps) > d.Lower: // there is an easier level to try
		d.reach, d.quickInARow = d.reach/TargetRetreat, 0
		d.patience += 1 + d.patience/2
	default:
		d.StartTrees(errs)
		return
	}
	d.level, d.rounds = min(upper, d.Lower+d.reach*(upper-d.Lower)), 0
	caps, beyond := d.problem.CapsAt(d.level)
	d.beyond = beyond
	d.SetTarget(caps)
	d.StartTrees(errs)
}
