package subsolver

import (
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/bound/rules"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// ForcedErrors bounds any objective, and can refute the caps, by the errors that quotas force on each vertex.
func (w *Workspace) ForcedErrors() portfolio.Subsolver {
	var errs []float64
	once := &portfolio.Once{
		Label: portfolio.Label{Name: "forced errors", Phase: "bound"},
		Task:  func(_ int, budget *effort.Budget) { errs = rules.ForcedErrors(w.Problem, budget) },
		Submit: func() {
			if w.Raise(w.Objective.Value(errs)); w.Objective.Over(errs) != nil {
				w.Refute()
			}
		},
	}
	if len(w.Rules.Quotas()) > 0 {
		once.Work = []int64{param.QuickWork.For(w.Size())}
	}
	return once
}
