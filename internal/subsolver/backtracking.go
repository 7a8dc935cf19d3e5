package subsolver

import (
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/exact"
	"github.com/localcc/localcc/internal/exact/backtracking"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// Backtracking bisects the worst error of a thin graph, from the bound up. Each level is decided quickly or not at all.
func (w *Workspace) Backtracking() portfolio.Subsolver {
	best, bound := w.Best, w.Bound
	once := &portfolio.Once{
		Label: portfolio.Label{Name: "backtracking", Phase: "search"},
		Task:  func(_ int, budget *effort.Budget) { best, bound = w.bisectByBacktracking(budget) },
		Submit: func() {
			w.Submit(best)
			w.Raise(bound)
		},
	}
	if work := param.BacktrackingWork.For(w.Size()); backtracking.CanBacktrack(w.Problem) && (work <= w.Effort || w.Timed) {
		once.Work = []int64{work}
	}
	return once
}

func (w *Workspace) bisectByBacktracking(budget *effort.Budget) (best problem.Solution, bound float64) {
	best, bound = w.Best, w.Bound
	low, high := w.Bound, w.Value
	for level, tries := low, 0; tries < param.BacktrackingLevels && !w.Meets(high, low) && !budget.Out(); level, tries = (low+high)/2, tries+1 {
		caps, beyond := w.CapsAt(min(level, w.JustBelow(high)))
		var verdict exact.Verdict
		var labels []int32
		budget.Lend(budget.Left()/2, func(half *effort.Budget) { verdict, labels = backtracking.Backtrack(w.Graph, caps, half) })
		budget.Spend(int(problem.RecountWork * w.Size()))
		if verdict == exact.Satisfied {
			best = w.Evaluate(labels)
			high = w.Objective.Value(best.Errors)
		} else if low = max(low, beyond); verdict == exact.Refuted {
			bound = max(bound, beyond)
		}
	}
	return best, bound
}
