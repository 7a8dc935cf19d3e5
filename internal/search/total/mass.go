package total

import "math"

// mass is all that the cost of unlisted pairs depends on, for some vertices of one side. An unlisted pair in a cluster
// costs Missing * size(u) * size(v) * (weights[u] + weights[v]), and sums of that factor into sums over each end.
type mass struct {
	size   float64 // the sum of the sizes
	weight float64 // the sum of the sizes times the weights
}

// against is the cost of all pairs between two masses if they are unlisted and Missing is 1.
func (m mass) against(other mass) float64 { return m.size*other.weight + m.weight*other.size }

func (m mass) plus(other mass, sign float64) mass {
	return mass{m.size + sign*other.size, m.weight + sign*other.weight}
}

// summary is what a move needs to know of a cluster. It is half a cache line, as
// fetching it is most of the time that a move takes on a large graph.
type summary struct {
	affinity float64 // of the cell that is being priced; zero between moves
	rows     mass    // the members on the first side, which is all of them unless the graph is bipartite
	count    int
}

// massOf returns the mass of a cell on each side.
func (s *LocalMoving) massOf(cell []int32) (m [2]mass) {
	for _, v := range cell {
		side, size := s.g.Side(v), s.g.Size(v)
		m[side] = m[side].plus(mass{size, size * s.weights[v]}, 1)
	}
	return m
}

// add puts so many vertices of this mass in cluster c, or with a negative count takes them out.
func (s *LocalMoving) add(c int32, m [2]mass, count int) {
	sign := math.Copysign(1, float64(count))
	cluster := &s.clusters[c]
	cluster.count += count
	cluster.rows = cluster.rows.plus(m[0], sign)
	if s.columns != nil {
		s.columns[c] = s.columns[c].plus(m[1], sign)
	}
	if cluster.count == 0 { // an empty cluster must not keep rounding error
		cluster.rows = mass{}
		if s.columns != nil {
			s.columns[c] = mass{}
		}
	}
}
