package subsolver

import (
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/bound/rules"
	"github.com/localcc/localcc/portfolio"
)

// ForcedErrors bounds any objective, and can refute the caps, by the errors that quotas force on each vertex.
func (w *Workspace) ForcedErrors() portfolio.Subsolver {
	p := w.Problem
	if len(p.Rules.Quotas()) == 0 {
		return nil
	}
	return portfolio.Once(forcedErrorsLabel, quickWork.For(w.size()), func(budget *effort.Budget) func() {
		errs := rules.ForcedErrors(p, budget)
		return func() {
			w.Incumbent.Raise(p.Objective.Value(errs))
			if p.Objective.Over(errs) != nil {
				w.Incumbent.Refute()
			}
		}
	})
}
