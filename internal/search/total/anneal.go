package total

import (
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
)

// The temperatures are in typical costs of a pair, and the first is drawn from a range.
const (
	// coolestStart is the temperature below which no cluster melts.
	coolestStart = 0.3
	// hottestStart is the temperature above which all clusters melt.
	hottestStart = 3.0
	// finalTemperature is where moves that lose a pair have all but stopped.
	finalTemperature = 0.12
)

const (
	// A vertex whose margin is above restMargin times the temperature will hardly move. So it rests: it sits out one
	// sweep, and one more for each further multiple of the temperature.
	restMargin = 8
	// longestRest is the most sweeps that a vertex sits out, as by then the clusters around it may have changed.
	longestRest = 40
)

// descentWork, for each unit of size, is kept back for the descent that ends an annealing.
const descentWork = 25

// Anneal reheats labels to a random temperature and cools them over the budget.
// The result may be worse than labels, but has parts for search.Recombine to take.
func (s *LocalMoving) Anneal(labels []int32, budget *effort.Budget) []int32 {
	s.load(labels, budget)
	clear(s.rest)
	hot := s.rng.Between(coolestStart, hottestStart)
	cold := finalTemperature
	work := float64(budget.Left())
	reserve := min(work/2, float64(descentWork*s.size()))
	for float64(budget.Left()) > reserve && !budget.Out() {
		// Even steps in 1/T spend most of the work where the clusters freeze.
		done := (work - float64(budget.Left())) / (work - reserve)
		s.sweep(s.unit / (1/hot + done*(1/cold-1/hot)))
	}
	s.converge()
	return slices.Clone(s.labels)
}

// sweep places each vertex that is not resting.
func (s *LocalMoving) sweep(temperature float64) {
	s.budget.Spend(len(s.rest))
	for v := int32(0); int(v) < len(s.rest) && !s.budget.Out(); v++ {
		if s.rest[v] > 0 {
			s.rest[v]--
			continue
		}
		_, margin := s.placeVertex(v, temperature)
		if margin > restMargin*temperature {
			s.rest[v] = uint8(min(longestRest, margin/temperature-restMargin+1))
		}
	}
}
