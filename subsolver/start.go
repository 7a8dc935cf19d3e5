package subsolver

import (
	"context"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
	"github.com/localcc/localcc/problem"
	"github.com/localcc/localcc/search"
)

// Descent finds a clustering with a low total error, and makes it the Base. It
// goes by ctx, and not by its stage's context, as some of its work is done even
// after that has ended.
func (w *Workspace) Descent(ctx context.Context) portfolio.Subsolver {
	return &portfolio.Once{
		Label: portfolio.Label{Name: "descent", Phase: "start"},
		Work:  []int64{param.DescentWork.For(w.Size())},
		Task: func(_ int, budget *effort.Budget) {
			labels, limited := w.Finest(), effort.New(ctx, budget.Left()).WithGrace(param.GraceWork)
			if limited.Spend(param.RecountWork * int(w.Size())); !limited.Out() {
				labels = search.NewLocalMoving(w.Problem, w.totalWeights(), w.Seed, 0).Descend(labels, limited)
			}
			w.Base = w.Evaluate(labels)
		},
		Submit: func() { w.Submit(w.Base) },
	}
}

// Init submits the user's labels, changed so that the rules allow them.
func (w *Workspace) Init(_ context.Context, init []int32) portfolio.Subsolver {
	return &portfolio.Once{
		Label: portfolio.Label{Name: "init", Phase: "start"},
		Work:  []int64{param.DescentWork.For(w.Size())},
		Task: func(int, *effort.Budget) {
			labels := graph.Compact(init)
			w.Rules.Repair(labels)
			w.Submit(w.Evaluate(labels))
		},
	}
}

// Transfer submits a solution and a bound that were found under another objective.
func (w *Workspace) Transfer(s problem.Solution, bound float64) portfolio.Subsolver {
	return &portfolio.Once{
		Label: portfolio.Label{Name: "minimax start", Phase: "search"},
		Work:  []int64{0},
		Task: func(int, *effort.Budget) {
			w.Submit(s)
			w.Raise(bound)
		},
	}
}
