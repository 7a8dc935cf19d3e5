package subsolver

import (
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/exact"
	"github.com/localcc/localcc/internal/exact/backtracking"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/portfolio"
)

// backtrackingWork is for all levels: enough to decide a path, and little lost on another graph.
var backtrackingWork = effort.Scaled{Fixed: 2e7, SmallPerSize: 20_000, PerSize: 400}

// backtrackingLevels ends the bisection, as each level has only half the work of the last.
const backtrackingLevels = 8

// Backtracking bisects the worst error of a thin graph, from the bound up. It decides a level quickly or not at all.
func (w *Workspace) Backtracking() portfolio.Subsolver {
	work := backtrackingWork.For(w.size())
	if !backtracking.CanBacktrack(w.Problem) || work > w.Work && !w.Settings.Timed {
		return nil
	}
	return portfolio.Once(backtrackingLabel, work, func(budget *effort.Budget) func() {
		return w.submittingBoth(w.bisectByBacktracking(budget))
	})
}

func (w *Workspace) bisectByBacktracking(budget *effort.Budget) (best problem.Solution, bound float64) {
	p := w.Problem
	best = w.best()
	bound = w.Incumbent.Bound
	low, high := w.Incumbent.Target(), w.value()
	level := low
	for range backtrackingLevels {
		if p.Meets(high, low) || budget.Out() {
			break
		}
		caps, beyond := p.CapsAt(min(level, p.JustBelow(high)))
		var verdict exact.Verdict
		var labels []int32
		budget.Lend(budget.Left()/2, func(half *effort.Budget) {
			verdict, labels = backtracking.Decide(p.Graph, caps, half)
		})
		budget.Spend(int(problem.RecountWork * w.size()))
		switch verdict {
		case exact.Satisfied:
			best = w.Evaluate(labels)
			high = p.Objective.Value(best.Errors)
		case exact.Refuted:
			bound = max(bound, beyond)
			low = max(low, beyond)
		default: // a higher level may be easier, but nothing is proven about this one
			low = max(low, beyond)
		}
		level = (low + high) / 2
	}
	return best, bound
}
