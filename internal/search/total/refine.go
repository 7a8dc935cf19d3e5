package total

import "github.com/localcc/localcc/internal/search"

// chainPatiences has, for each pass of kernighanLin in refine, the number of moves without a gain that end a chain.
// Long chains split large clusters, and short ones reach every vertex.
var chainPatiences = []int{300, 10}

// refine improves the loaded clustering of a plain total, and returns its labels without copying them.
func (s *LocalMoving) refine() []int32 {
	s.settle()
	s.drift()
	for _, patience := range chainPatiences {
		s.kernighanLin(patience)
	}
	return s.labels
}

// driftSweeps is enough to cross most of a plateau.
const driftSweeps = 3

// drift makes random moves that leave the total as it is, and descends from there.
// Whole-number weights leave wide plateaus of equal totals, with ways down at their edges.
func (s *LocalMoving) drift() {
	temperature := s.g.Grain() * s.pairWeight / (2 * search.HopelessCost) // too low for any move that loses
	if temperature == 0 {
		return
	}
	for range driftSweeps {
		for v := int32(0); int(v) < len(s.labels) && !s.budget.Out(); v++ {
			s.placeVertex(v, temperature)
		}
	}
	s.settle()
}
