package subsolver

import (
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/exact/matching"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// Matching solves a total exactly if a cluster may hold only one vertex from each of two sources.
// It must be alone in its stage.
func (w *Workspace) Matching() portfolio.Subsolver {
	first, applies := matching.TwoSources(w.Problem)
	once := &portfolio.Once{
		Label: portfolio.Label{Name: "matching", Phase: "search"},
		Task: func(_ int, budget *effort.Budget) {
			labels, bound := matching.Matching(w.Problem, first, budget)
			w.Submit(w.Evaluate(labels))
			w.Raise(bound)
		},
	}
	if applies {
		once.Work = []int64{param.MatchingWork.For(w.Size())}
	}
	return once
}
