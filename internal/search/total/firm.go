package total

import "github.com/localcc/localcc/graph"

// A vertex is firm if its margin is above a number of typical pairs that is drawn between these.
const (
	// leastFirmMargin keeps vertices that better clusterings move from being contracted.
	leastFirmMargin = 4
	// mostFirmMargin keeps the contracted graph small enough to search quickly.
	mostFirmMargin = 12
)

// Firm returns cells to contract. The members of a cluster that would lose much by leaving it form one cell,
// and each other vertex is a cell by itself.
func (m *Memetic) Firm(labels []int32) *graph.Partition {
	s := m.localMoving(m.p, labels)
	threshold := s.unit * m.rng.Between(leastFirmMargin, mostFirmMargin)
	return graph.Cells(labels, func(v int32) bool {
		_, _, margin, _ := s.price([]int32{v}, nil, 0)
		return margin > threshold
	})
}
