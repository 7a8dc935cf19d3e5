package multilevel

import (
	"slices"

	"github.com/localcc/localcc/graph"
)

// crossingPatience ends the crossings once the work spent is this multiple of what it was at the last gain. They gain
// only now and then, so one failure is no reason to stop.
const crossingPatience = 1.75

func (s *Search) cyclesAndCrossings(best solution, stop Stop) solution {
	atStart := s.budget.Left()
	spent := func() float64 { return float64(atStart - s.budget.Left()) }
	best = s.cycles(s.finest, best, stop)
	most := float64(stop.Work.For(s.size))
	for spentAtGain := spent(); spent() < min(most, crossingPatience*spentAtGain) && !s.budget.Out(); {
		before := best
		best = s.cross(s.finest, best, stop)
		if s.gains(before, best, stop) {
			spentAtGain = spent()
		}
	}
	return best
}

// mostInnerCrossings limits the further crossings that cross makes on its contracted level. It makes fewer if that
// level is not much smaller than the one it came from.
const mostInnerCrossings = 4

// cross combines best with a new clustering (Ovelgönne and Geyer-Schulz, 2013), and returns one that is no worse. It
// contracts the sets of vertices that are together in both, which often leaves a fiftieth of the graph, and searches
// that level thoroughly.
func (s *Search) cross(l *level, best solution, stop Stop) solution {
	other := s.cycle(l, s.singletons(l), stop)
	if s.budget.Out() {
		return better(best, other)
	}
	cells := graph.NewPartition(graph.Overlay(graph.NewPartition(slices.Clone(best.labels)), other.labels))
	common := s.contract(l, cells, new(level))
	if common == nil {
		return better(best, other)
	}
	improved := func(parent solution) solution {
		return s.cycle(common, solution{labels: project(parent.labels, cells)}, stop)
	}
	child := better(improved(best), improved(other))
	for range min(mostInnerCrossings, l.size()/(mostInnerCrossings*common.size()+1)) {
		child = s.cross(common, child, stop)
	}
	child = solution{labels: graph.Gather(child.labels, cells.Of), cost: child.cost}
	if s.gains(best, child, Stop{}) {
		child = s.cycles(l, child, stop)
	}
	return better(best, child)
}
