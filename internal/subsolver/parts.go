package subsolver

import (
	"context"
	"math/rand/v2"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

type exactParts struct {
	portfolio.Label
	w       *Workspace
	workers []partWorker
	found   []problem.Solution
}

// partWorker's parts grow while they are solved within their work, and shrink when they are not.
type partWorker struct {
	size float64
	rng  *rand.Rand
}

// ExactParts is a large-neighbourhood search for a total or a norm: it solves parts of the best clustering by branch and cut.
func (w *Workspace) ExactParts() portfolio.Subsolver {
	e := &exactParts{Label: portfolio.Label{Name: "exact parts", Phase: "search"}, w: w, found: make([]problem.Solution, w.searchers())}
	for worker := range w.searchers() {
		e.workers = append(e.workers, partWorker{param.FirstPartSize, rand.New(rand.NewPCG(w.Seed, uint64(worker)))})
	}
	return e
}

func (e *exactParts) Plan(left int64) []int64 {
	return e.w.each(min(max(left, e.w.quantum()), 2*param.PartWork+param.ShortestCooling*e.w.Size()))
}

func (e *exactParts) Run(task int, budget *effort.Budget) {
	worker, parts := &e.workers[task], search.NewNeighbourhoods(e.w.Problem, e.w.Best, budget)
	for !budget.Out() {
		part, found := parts.Next(int(worker.size), worker.rng)
		if !found {
			continue
		}
		work, best, proven := min(param.PartWork, budget.Left()), part.Evaluate(part.Start), false
		budget.Lend(work, func(share *effort.Budget) {
			best, _, proven = solveExactly(part.Problem, best, worker.rng.Uint64(), e.w.treeBytes(), share)
		})
		if parts.Replace(part, best.Labels); proven {
			worker.size = min(worker.size*param.PartGrowth, float64(e.w.N()))
		} else if work == param.PartWork {
			worker.size = max(worker.size/param.PartShrinkage, param.LeastPartSize)
		}
	}
	e.found[task] = e.w.Evaluate(parts.Labels())
}

func (e *exactParts) Synchronize(context.Context) { e.w.submitUnder(e.w.surrogate(), e.found) }
