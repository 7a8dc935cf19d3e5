package subsolver

import (
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/exact/branchcut"
	"github.com/localcc/localcc/portfolio"
)

// modelWork, for each unit of size, is that of making the model of the cutting planes.
const modelWork = 500

// QuickProof gives the cutting planes up to half of the work, and the branch and cut the rest, all in one round.
// It suits a small sum whose best clustering is within the caps.
func (w *Workspace) QuickProof(work int64) portfolio.Subsolver {
	p := w.Problem
	return portfolio.Once(branchAndCutLabel, work, func(budget *effort.Budget) func() {
		ascent := w.newAscent(tangentAt(p.Objective, w.best().Errors), budget)
		budget.Spend(modelWork*int(w.size()) + setupWork)
		ended := func() bool { return p.Meets(w.value(), p.RoundUp(ascent.Bound)) || budget.Out() }
		reserved := budget.Left() / 2
		for budget.Left() > reserved && ascent.Rounds() < settledRounds && !ended() {
			budget.Lend(ascentWork*w.size(), ascent.Advance)
		}
		if ended() {
			return func() { w.Incumbent.Raise(ascent.Bound) }
		}
		tree := branchcut.New(ascent.Model, w.best(), ascent.ActiveRows(), w.Settings.Seed, w.Settings.treeBytes())
		defer tree.Close()
		tree.Advance(budget)
		return w.submittingBoth(tree.Best, max(ascent.Bound, tree.Bound()))
	})
}
