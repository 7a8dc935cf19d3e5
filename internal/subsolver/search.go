package subsolver

import (
	"context"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
	"github.com/localcc/localcc/internal/search/penalty"
	"github.com/localcc/localcc/portfolio"
)

// parallelSearch is the Subsolver of a search that every worker runs at once, each with its own random numbers.
type parallelSearch struct {
	portfolio.Label
	w *Workspace
	// work returns each worker's work in the next round, given what the stage has left. With 0 there is no round.
	work func(left int64) int64
	// improve returns the labels that a worker finds.
	improve func(worker int, budget *effort.Budget) []int32
	// submit hands one worker's clustering to the incumbent.
	submit func(found problem.Solution)

	// rounds and tasks count those that have ended.
	rounds, tasks int
	found         []problem.Solution
}

func (w *Workspace) newSearch(label portfolio.Label) *parallelSearch {
	return &parallelSearch{Label: label, w: w}
}

func (s *parallelSearch) Plan(left int64) []int64 { return s.planFor(len(s.w.allSearchers()), left) }

func (s *parallelSearch) planFor(workers int, left int64) []int64 {
	work := s.work(left)
	if work == 0 {
		return nil
	}
	s.found = make([]problem.Solution, workers)
	return slices.Repeat([]int64{work}, workers)
}

func (s *parallelSearch) Run(worker int, budget *effort.Budget) {
	s.found[worker] = s.w.Evaluate(s.improve(worker, budget))
}

func (s *parallelSearch) Synchronize(context.Context) {
	for _, found := range s.found {
		s.submit(found)
	}
	s.rounds++
	s.tasks += len(s.found)
	s.found = nil
}

// recombineTotal returns the best clustering with each region of fresh that has a lower weighted total. A region is
// a set of vertices that both clusterings divide into whole clusters.
func (w *Workspace) recombineTotal(fresh problem.Solution, weights []float64) []int32 {
	old := w.best()
	return search.Recombine(old.Labels, fresh.Labels, func(v int32) search.Cost {
		return search.Cost{Penalty: weights[v] * (fresh.Errors[v] - old.Errors[v])}
	})
}

// submitByTotal submits the best clustering with each region of fresh that has a lower total.
func (w *Workspace) submitByTotal(fresh problem.Solution) {
	w.Incumbent.Submit(w.Evaluate(w.recombineTotal(fresh, w.totalWeights())))
}

// submitUnder submits the best clustering with each region of fresh that is better under a surrogate. As the
// surrogate is not the objective, it then submits fresh itself.
func (w *Workspace) submitUnder(surrogate *penalty.Surrogate, fresh problem.Solution) {
	w.Incumbent.Submit(w.Evaluate(surrogate.Recombine(w.best(), fresh)))
	w.Incumbent.Submit(fresh)
}
