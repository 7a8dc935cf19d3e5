package total

import "github.com/localcc/localcc/graph"

// A vertex is firm if its margin is above firmMargin times the typical cost of a violated pair. A lower value would
// contract vertices that better clusterings move, and a higher one would leave a graph that is slow to search.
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
