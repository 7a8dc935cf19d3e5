package subsolver

import (
	"context"
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
	"github.com/localcc/localcc/portfolio"
)

// FactorThree brings the worst error within search.SimilarFactor of the optimum, and then calls secured. It has
// nothing to do if the bound already shows that.
func (w *Workspace) FactorThree(secured func()) portfolio.Subsolver {
	p, o := w.Problem, w.Problem.Objective
	plain := p.Graph.Unit() && !p.Graph.Bipartite() && p.Rules == nil && o.Caps == nil
	if !plain || !problem.Uniform(o.Weights) || o.Weights[0] == 0 {
		return nil
	}
	return portfolio.Once(factorThreeLabel, 0, func(budget *effort.Budget) func() {
		best, finished := w.bisectBySimilarity(budget.Context())
		return func() {
			w.Incumbent.Submit(best)
			if finished {
				secured()
			}
		}
	})
}

// bisectBySimilarity guesses the optimum. If a guess is at least the optimum, search.Similar stays within its factor
// of the guess. So each guess either lowers the worst error or shows that the optimum is higher.
func (w *Workspace) bisectBySimilarity(ctx context.Context) (best problem.Solution, finished bool) {
	best = w.best()
	low := int(math.Ceil(w.Incumbent.Target() / w.Problem.Objective.Weights[0]))
	for {
		high := int(math.Ceil(slices.Max(best.Errors) / search.SimilarFactor))
		if low >= high {
			return best, true
		}
		guess := (low + high) / 2
		labels := search.Similar(ctx, w.Problem.Graph, guess)
		if labels == nil {
			return best, false
		}
		found := w.Evaluate(labels)
		worst := slices.Max(found.Errors)
		if worst < slices.Max(best.Errors) {
			best = found
		}
		if worst > float64(search.SimilarFactor*guess) {
			low = guess + 1
		}
	}
}
