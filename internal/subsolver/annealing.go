package subsolver

import (
	"context"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
	"github.com/localcc/localcc/internal/search/total"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

type annealing struct {
	portfolio.Label
	w       *Workspace
	weights []float64
	movers  []*total.LocalMoving
	found   []problem.Solution
	quantum int64
}

// Annealing lowers the total, with no regard for caps or a peak. In each round every worker reheats the
// best clustering and cools it, for longer as the rounds go by, and the best takes
// the regions that came out better.
func (w *Workspace) Annealing() portfolio.Subsolver {
	return &annealing{
		Label: portfolio.Label{Name: "annealing", Phase: "search"}, w: w, quantum: param.ShortestCooling * w.Size(),
		weights: w.totalWeights(), movers: make([]*total.LocalMoving, w.searchers()), found: make([]problem.Solution, w.searchers()),
	}
}

func (a *annealing) Plan(left int64) []int64 {
	return a.w.each(min(a.quantum, max(left, param.ShortestCooling*a.w.Size())))
}

func (a *annealing) Run(worker int, budget *effort.Budget) {
	w := a.w
	budget = w.cooling(budget)
	work := budget.Left()
	if a.movers[worker] == nil {
		a.movers[worker] = total.NewLocalMoving(w.Problem, a.weights, w.Seed, uint64(1+worker))
	}
	mover := a.movers[worker]
	annealed := w.Evaluate(mover.Anneal(w.Best.Labels, budget))
	a.found[worker] = w.Evaluate(mover.MoveSubclusters(w.recombineTotal(annealed, a.weights), annealed.Labels, budget.Renewed(work)))
}

func (a *annealing) Synchronize(context.Context) {
	a.w.submitRegions(a.found, a.weights)
	a.quantum = min(a.quantum+a.quantum/param.CoolingGrowth, param.LongestCooling*a.w.Size())
}

// cooling shortens a budget to what the time allows, as a cooling that is cut short is worthless.
func (w *Workspace) cooling(budget *effort.Budget) *effort.Budget {
	if !w.Timed {
		return budget
	}
	return budget.Renewed(int64(min(float64(budget.Left()), param.CoolingTimeShare*effort.TimeLeft(budget.Context()))))
}

// submitRegions submits the best clustering with the better regions of each that was found.
func (w *Workspace) submitRegions(found []problem.Solution, weights []float64) {
	for s := range take(found) {
		w.Submit(w.Evaluate(w.recombineTotal(s, weights)))
	}
}

// recombineTotal returns the best clustering with the regions of fresh that have a lower weighted total.
func (w *Workspace) recombineTotal(fresh problem.Solution, weights []float64) []int32 {
	old := w.Best
	return search.Recombine(old.Labels, fresh.Labels, func(v int32) search.Cost {
		return search.Cost{Penalty: weights[v] * (fresh.Errors[v] - old.Errors[v])}
	})
}
