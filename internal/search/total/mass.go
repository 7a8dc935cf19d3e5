package total

import "math"

// mass describes vertices of one side to their unlisted pairs: the sum of their
// sizes, and of their sizes times their weights.
type mass struct{ size, weight float64 }

// against is the cost of all pairs between two masses, for each unit of missing.
func (m mass) against(other mass) float64 { return m.size*other.weight + m.weight*other.size }

func (m mass) plus(other mass, sign float64) mass {
	return mass{m.size + sign*other.size, m.weight + sign*other.weight}
}

// summary is what a move needs to know of a cluster. It is half a cache line, as
// fetching it is most of the time that a move takes on a large graph.
type summary struct {
	affinity float64 // zero between moves
	rows     mass
	count    int
}

// massOf returns the mass of some vertices on each side.
func (s *LocalMoving) massOf(cell []int32) (m [2]mass) {
	for _, v := range cell {
		side, size := s.g.Side(v), s.g.Size(v)
		m[side] = m[side].plus(mass{size, size * s.weights[v]}, 1)
	}
	return m
}

// add puts so many vertices of this mass in cluster c, or with a negative count takes them out.
func (s *LocalMoving) add(c int32, m [2]mass, count int) {
	at, sign := &s.clusters[c], math.Copysign(1, float64(count))
	if at.rows, at.count = at.rows.plus(m[0], sign), at.count+count; at.count == 0 {
		at.rows = mass{} // or rounding error would stay
	}
	if s.columns != nil {
		if s.columns[c] = s.columns[c].plus(m[1], sign); at.count == 0 {
			s.columns[c] = mass{}
		}
	}
}
