package subsolver

import (
	"math/rand/v2"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
)

// A part is a few vertices that are solved exactly. Parts shrink faster than they grow, as one that is too large
// wastes the most work.
const (
	// firstPartSize is about the most vertices that the exact methods solve in milliseconds.
	firstPartSize = 30
	// leastPartSize still holds a few clusters.
	leastPartSize = 12
	partGrowth    = 1.15
	partShrinkage = 1.4
)

// partSize is the number of vertices that the next part should have.
type partSize float64

func (s *partSize) grow(most float64) { *s = min(*s*partGrowth, partSize(most)) }
func (s *partSize) shrink()           { *s = max(*s/partShrinkage, leastPartSize) }

// sumPartWork is for the branch and cut on one part: a few dozen LPs.
const sumPartWork = 2e7

// exactParts is a large-neighbourhood search for a total or a norm. It solves parts of the best clustering by branch
// and cut, with the other clusters frozen.
func (w *Workspace) exactParts() *parallelSearch {
	var sizes []partSize
	var rngs []*rand.Rand
	for worker := range w.allSearchers() {
		sizes = append(sizes, firstPartSize)
		rngs = append(rngs, rand.New(rand.NewPCG(w.Settings.Seed, uint64(worker))))
	}
	s := w.newSearch(exactPartsLabel)
	s.work = func(left int64) int64 { // two parts, and the passes over the graph that cut them out
		return min(max(left, w.quantum()), 2*sumPartWork+shortestCooling*w.size())
	}
	s.improve = func(worker int, budget *effort.Budget) []int32 {
		return w.solveParts(&sizes[worker], rngs[worker], budget)
	}
	s.submit = func(found problem.Solution) { w.submitUnder(w.surrogate(), found) }
	return s
}

func (w *Workspace) solveParts(size *partSize, rng *rand.Rand, budget *effort.Budget) []int32 {
	parts := search.NewNeighbourhoods(w.Problem, w.best(), budget)
	for !budget.Out() {
		part, found := parts.Next(int(*size), rng)
		if !found {
			continue
		}
		work := min(sumPartWork, budget.Left())
		var solved exactResult
		budget.Lend(work, func(share *effort.Budget) {
			solved = w.solveExactly(part.Problem, part.Evaluate(part.Start), rng.Uint64(), share)
		})
		parts.Replace(part, solved.best.Labels)
		if solved.finished {
			size.grow(float64(w.Problem.N()))
		} else if work == sumPartWork {
			size.shrink()
		}
	}
	return parts.Labels()
}
