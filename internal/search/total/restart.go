package total

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/graph"
)

// restartDescents is the most descents that a restart compares. None starts once half of the budget is spent.
const restartDescents = 4

// Restart returns a new clustering: the best of a few descents from singletons, annealed. On a social graph, the first
// moves decide which factions form, and neither annealing nor a V-cycle gets from one outcome to another.
func (m *Memetic) Restart() []int32 {
	singletons := graph.Singletons(m.p.N())
	s := m.localMoving(m.p, singletons)
	reserve := m.budget.Left() / 2
	best, least := singletons, math.Inf(1)
	for try := 0; try < restartDescents && m.budget.Left() > reserve && !m.budget.Out(); try++ {
		if try > 0 {
			s.load(singletons, m.budget)
		}
		s.settle()
		if total := floats.Sum(m.p.Graph.Errors(s.labels)); total < least {
			best, least = slices.Clone(s.labels), total
		}
	}
	return s.Anneal(best, m.budget)
}
