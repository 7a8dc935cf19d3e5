package minimax

import (
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
)

// The bisection of a quick rule ends within rulePrecision of the value, and the trees do the rest.
// But where errors come in steps that are not negligible, it goes on to the exact level.
const rulePrecision = 1e-3

// The reach is the share of the gap, from the bound to the value, at which the next level lies.
const (
	// reachGrowth multiplies the reach after a refutation that took several rounds.
	reachGrowth = 1.5
	// reachJump divides the reach when a level takes too long, and multiplies it when one takes a single round.
	reachJump = 3
	// While at most cheapLevels levels in a row have been refuted in a single round, the reach stays within
	// cheapReach. The top of the gap has just taken too long, and the levels below it may cost only a round each.
	cheapLevels = 3
	cheapReach  = 0.6
)

// noLevel is the level while none is being tried.
const noLevel = -1

// DestructiveBound raises a bound on the worst weighted error, by refuting one level after another. It first tries the
// level just below the value, which would be a proof, and falls back to lower levels when that takes too long.
// The objective's own caps must be feasible.
//
// A round is ChooseLevel, then the work of the FeasibilitySolver's trees, and then Synchronize.
type DestructiveBound struct {
	// FeasibilitySolver decides the level that is being tried.
	FeasibilitySolver *FeasibilitySolver
	// Bound is the bound so far. The caller may raise it.
	Bound float64

	problem        *problem.Problem
	level          float64
	boundIfRefuted float64
	reach          float64
	rounds         int // at this level, after the first
	patience       int // the rounds that a level gets before a lower one is tried
	quickInARow    int // the levels that were refuted in their first round, since one took longer
}

// NewDestructiveBound returns a DestructiveBound with the trees of NewFeasibilitySolver.
func NewDestructiveBound(p *problem.Problem, trees int, bytes float64) *DestructiveBound {
	return &DestructiveBound{
		FeasibilitySolver: NewFeasibilitySolver(p, trees, bytes),
		problem:           p,
		level:             noLevel,
		reach:             1,
		patience:          1,
	}
}

// Quick raises the bound by the rules that need no branching, given the errors of the best clustering known.
// Each rule is tried at the bound. If it refutes that level, the highest that it refutes is found by bisection.
func (d *DestructiveBound) Quick(errs []float64, budget *effort.Budget) {
	g, weights := d.problem.Graph, d.problem.Objective.Weights
	byWeight := func(v int32) float64 { return weights[v] * g.Positive(v) }
	byError := func(v int32) float64 { return weights[v] * errs[v] }
	highest := d.highestLevel(errs)
	precision := 0.0
	if g.Grain() < problem.OptimalGap*highest {
		precision = rulePrecision * highest
	}
	for _, rule := range quickRules(d.problem, byWeight, byError) {
		level, high := d.Bound, highest
		for d.Bound < high && high-d.Bound >= precision && !budget.Out() {
			caps, boundIfRefuted := d.problem.CapsAt(level)
			budget.Spend(4 * len(caps))
			refuted := rule(caps, budget)
			if refuted {
				d.Bound = max(d.Bound, boundIfRefuted)
			} else {
				high = d.levelJustBelow(caps)
			}
			level = (d.Bound + high) / 2
		}
	}
}

// highestLevel is the level whose refutation would prove these errors optimal.
func (d *DestructiveBound) highestLevel(errs []float64) float64 {
	return d.problem.JustBelow(d.problem.Objective.Worst(errs))
}

// levelJustBelow returns a level just under the lowest that gives caps as large as these.
func (d *DestructiveBound) levelJustBelow(caps []float64) float64 {
	level := 0.0
	for v, weight := range d.problem.Objective.Weights {
		if weight > 0 {
			level = max(level, weight*caps[v])
		}
	}
	return level * (1 - 0.9*problem.OptimalGap) // lower by more than CapsAt adds for rounding
}

// ChooseLevel moves to another level if need be, and starts the trees, given the errors of the best clustering known.
func (d *DestructiveBound) ChooseLevel(errs []float64) {
	solver := d.FeasibilitySolver
	highest := d.highestLevel(errs)
	d.rounds++
	outsideGap := d.level < 0 || d.level > highest || d.boundIfRefuted <= d.Bound
	if outsideGap {
		d.chooseLevel(highest)
	} else if d.rounds > d.patience && d.levelJustBelow(solver.caps) > d.Bound { // there is a lower level to try
		d.reach /= reachJump
		d.quickInARow = 0
		d.patience += 1 + d.patience/2
		d.chooseLevel(highest)
	}
	solver.StartTrees(errs)
}

func (d *DestructiveBound) chooseLevel(highest float64) {
	d.level = min(highest, d.Bound+d.reach*(highest-d.Bound))
	d.rounds = 0
	caps, boundIfRefuted := d.problem.CapsAt(d.level)
	d.boundIfRefuted = boundIfRefuted
	d.FeasibilitySolver.SetCaps(caps)
}

// Synchronize raises the bound if the trees have refuted the level.
func (d *DestructiveBound) Synchronize() {
	if d.level < 0 || !d.FeasibilitySolver.Refuted() {
		return
	}
	d.Bound = max(d.Bound, d.boundIfRefuted)
	d.level = noLevel
	if d.rounds > 0 {
		d.quickInARow = 0
		d.reach = min(1, reachGrowth*d.reach)
		return
	}
	d.quickInARow++
	d.reach = min(1, reachJump*d.reach)
	if d.quickInARow <= cheapLevels {
		d.reach = min(cheapReach, d.reach)
	}
}
