package subsolver

import (
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
	"github.com/localcc/localcc/portfolio"
)

// FactorThree runs search.Similar, unless the bound already shows that the worst
// error is within its factor. It sets guaranteed if that then holds, and must be
// alone in its stage.
func (w *Workspace) FactorThree(guaranteed *bool) portfolio.Subsolver {
	once := &portfolio.Once{
		Label: portfolio.Label{Name: "factor 3", Phase: "search"},
		Task:  func(_ int, budget *effort.Budget) { *guaranteed = w.secureFactor(budget) },
	}
	weights := w.Objective.Weights
	if w.Graph.Unit() && !w.Graph.Bipartite() && w.Rules == nil && w.Objective.Caps == nil && problem.Uniform(weights) && weights[0] > 0 {
		once.Work = []int64{0}
	}
	return once
}

func (w *Workspace) secureFactor(budget *effort.Budget) bool {
	// The optimum is at least lo, by the bound or because the algorithm failed below it.
	for lo := int(math.Ceil(w.Bound / w.Objective.Weights[0])); ; {
		hi := int(math.Ceil(slices.Max(w.Best.Errors) / search.SimilarFactor))
		if lo >= hi {
			return true
		}
		d := (lo + hi) / 2
		labels := search.Similar(budget.Context(), w.Graph, d)
		if labels == nil {
			return false
		}
		s := w.Evaluate(labels)
		if w.Submit(s); slices.Max(s.Errors) > float64(search.SimilarFactor*d) {
			lo = d + 1
		}
	}
}
