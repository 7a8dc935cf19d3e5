package total

import "github.com/localcc/localcc/graph"

// firmMargin, in typical pairs, is the margin above which a vertex is firm. With less, vertices that better
// clusterings move are contracted, and with more, the contracted graph is slow to search.
const firmMargin = 7

// Firm returns cells to contract. The members of a cluster that would lose much by leaving it form one cell,
// and each other vertex is a cell by itself.
func (m *Memetic) Firm(labels []int32) *graph.Partition {
	s := m.localMoving(m.p, labels)
	return graph.Cells(labels, func(v int32) bool {
		_, _, margin, _ := s.price([]int32{v}, nil, 0)
		return margin > firmMargin*s.unit
	})
}
