package subsolver

import (
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search/matrix"
	"github.com/localcc/localcc/internal/search/total"
	"github.com/localcc/localcc/portfolio"
)

// descentWork lets the first descent finish on nearly any graph.
var descentWork = effort.Scaled{Fixed: 1e8, PerSize: 150}

// graceWork, a few milliseconds, is done whatever the time limit, so that a small graph gets more than singletons.
const graceWork = 3e6

// Descent finds a local optimum of the total error, and makes it the Base.
func (w *Workspace) Descent() portfolio.Subsolver {
	return portfolio.Once(descentLabel, descentWork.For(w.size()), func(budget *effort.Budget) func() {
		return w.submittingBase(w.descend(w.Problem, w.totalWeights(), budget))
	})
}

func (w *Workspace) descend(p *problem.Problem, weights []float64, budget *effort.Budget) []int32 {
	labels := p.Finest()
	budget.WithGrace(graceWork)
	budget.Spend(problem.RecountWork * int(p.Size()))
	if budget.Out() {
		return labels
	}
	if p.Graph.Dense() && p.Rules == nil {
		var finished bool // the table stops if the clusters do not fit its memory
		labels, finished = matrix.NewTable(p.Graph, weights, tableBytes(p), w.Settings.Seed, 0).Descend(labels, budget)
		if finished {
			return labels
		}
	}
	labels = total.NewLocalMoving(p, weights, w.Settings.Seed, 0).Descend(labels, budget)
	graph.Renumber(labels) // so that the searches' tables of clusters stay in cache
	return labels
}

// WarmStart takes the place of Descent, given labels with a low total error that the rules allow.
func (w *Workspace) WarmStart(labels []int32) portfolio.Subsolver {
	return portfolio.Once(warmStartLabel, 0, func(*effort.Budget) func() { return w.submittingBase(labels) })
}

func (w *Workspace) submittingBase(labels []int32) func() {
	base := w.Evaluate(labels)
	return func() {
		w.Base = base
		w.Incumbent.Submit(base)
	}
}

// MinimaxStart submits a solution and a bound that were found under minimax, and that hold for this objective too.
func (w *Workspace) MinimaxStart(s problem.Solution, bound float64) portfolio.Subsolver {
	return portfolio.Once(minimaxStartLabel, 0, func(*effort.Budget) func() { return w.submittingBoth(s, bound) })
}
