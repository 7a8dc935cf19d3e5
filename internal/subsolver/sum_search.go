package subsolver

import (
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search/penalty"
	"github.com/localcc/localcc/portfolio"
)

// SumSearch lowers any objective but minimax, within the caps.
func (w *Workspace) SumSearch() portfolio.Subsolver { return w.sumSearch() }

func (w *Workspace) sumSearch() *parallelSearch {
	allVertices := graph.Singletons(w.Problem.N())
	return w.penaltySearch(sumSearchLabel, w.surrogate, allVertices)
}

// CapRepair is for a clustering that is good but for a few errors above their caps. It moves only those vertices and
// their neighbours.
func (w *Workspace) CapRepair() portfolio.Subsolver {
	return portfolio.Once(capRepairLabel, w.Work, func(budget *effort.Budget) func() {
		iterated := w.iteratedSearch(0)
		iterated.Start(w.best().Labels, budget)
		iterated.Tighten(w.surrogate(), budget)
		return w.submitting(w.Evaluate(iterated.Labels()))
	})
}

// A round starts short, so that a short run gains, and grows, as slow cooling ends better.
const (
	firstQuanta      = 2
	roundsPerQuantum = 4
	mostQuanta       = 32
)

// penaltySearch lowers a surrogate, which it asks for before each round. The workers take turns at annealing the
// swept vertices all at once, and at iterated local search.
func (w *Workspace) penaltySearch(
	label portfolio.Label, current func() *penalty.Surrogate, swept []int32,
) *parallelSearch {
	var surrogate *penalty.Surrogate
	s := w.newSearch(label)
	s.work = func(left int64) int64 {
		surrogate = current()
		quanta := int64(min(firstQuanta+s.rounds/roundsPerQuantum, mostQuanta))
		return min(max(left, w.quantum()), quanta*w.quantum())
	}
	s.improve = func(worker int, budget *effort.Budget) []int32 {
		iterated := w.iteratedSearch(worker)
		iterated.Start(w.best().Labels, budget)
		switch {
		case s.rounds == 0 && worker == 0: // a plain descent first, which is sure to lose nothing
			iterated.Sweep(surrogate, swept, false, budget)
			iterated.Iterate(surrogate, budget)
		case (s.rounds+worker)%2 == 1:
			iterated.Sweep(surrogate, swept, true, budget)
		default:
			iterated.Iterate(surrogate, budget)
		}
		return iterated.Labels()
	}
	s.submit = func(found problem.Solution) { w.submitUnder(surrogate, found) }
	return s
}
