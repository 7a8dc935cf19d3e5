package subsolver

import (
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/exact/branchcut"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/portfolio"
)

// QuickProof is the cutting planes and then the branch and cut in one round. It suits a small sum whose best
// clustering is within the caps.
func (w *Workspace) QuickProof(work int64) portfolio.Subsolver {
	return portfolio.Once(branchAndCutLabel, work, func(budget *effort.Budget) func() {
		solved := w.solveExactly(w.Problem, w.best(), w.Settings.Seed, budget)
		return w.submittingBoth(solved.best, solved.bound)
	})
}

type exactResult struct {
	// best is no worse than the start.
	best  problem.Solution
	bound float64
	// finished is set if the budget was enough.
	finished bool
}

// modelWork, for each unit of size, is that of making the model of the cutting planes.
const modelWork = 500

// solveExactly gives the cutting planes up to half of the budget, and the branch and cut the rest.
func (w *Workspace) solveExactly(
	p *problem.Problem, start problem.Solution, seed uint64, budget *effort.Budget,
) exactResult {
	value := p.Objective.Value(start.Errors)
	ascent := w.newAscent(p, tangentAt(p.Objective, start.Errors), seed, budget)
	budget.Spend(modelWork*int(p.Size()) + setupWork)
	closed := func() bool { return p.Meets(value, p.RoundUp(ascent.Bound)) }
	reserved := budget.Left() / 2
	for budget.Left() > reserved && ascent.Rounds() < settledRounds && !closed() && !budget.Out() {
		budget.Lend(ascentWork*p.Size(), ascent.Advance)
	}
	if closed() || budget.Out() {
		return exactResult{best: start, bound: ascent.Bound, finished: closed()}
	}
	tree := branchcut.New(ascent.Model, start, ascent.ActiveRows(), seed, w.Settings.treeBytes())
	defer tree.Close()
	tree.Advance(budget)
	return exactResult{best: tree.Best, bound: max(ascent.Bound, tree.Bound()), finished: tree.Done()}
}
