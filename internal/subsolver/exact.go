package subsolver

import (
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/exact/branchcut"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// QuickProof is the cutting planes and then the branch and cut in one short round, for a small sum within its caps.
func (w *Workspace) QuickProof(work int64) portfolio.Subsolver {
	var best problem.Solution
	var bound float64
	return &portfolio.Once{
		Label: branchAndCutLabel, Work: []int64{work},
		Task: func(_ int, budget *effort.Budget) {
			best, bound, _ = solveExactly(w.Problem, w.Best, w.Seed, w.treeBytes(), budget)
		},
		Submit: func() {
			w.Submit(best)
			w.Raise(bound)
		},
	}
}

// solveExactly returns a solution that is no worse than start, a bound, and whether the budget was enough to finish.
func solveExactly(p *problem.Problem, start problem.Solution, seed uint64, bytes float64, budget *effort.Budget) (_ problem.Solution, bound float64, finished bool) {
	value := p.Objective.Value(start.Errors)
	multipliers, offset := firstMultipliers(p.Objective, start.Errors)
	ascent := seededAscent(p, multipliers, offset, seed, bytes, budget)
	budget.Spend(param.PartSetupWork*int(p.Size()) + param.LeastProofWork)
	closed := func() bool { return p.Meets(value, p.RoundUp(ascent.Bound)) }
	for until := budget.Left() / 2; budget.Left() > until && ascent.Rounds() < param.SettledRounds && !closed() && !budget.Out(); {
		budget.Lend(param.LeastAscentWork*p.Size(), ascent.Advance)
	}
	if closed() || budget.Out() {
		return start, ascent.Bound, closed()
	}
	tree := branchcut.New(ascent.Model, start, ascent.ActiveRows(), seed, bytes)
	defer tree.Close()
	tree.Advance(budget)
	return tree.Best, max(ascent.Bound, tree.Bound()), tree.Done()
}
