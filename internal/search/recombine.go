package search

import (
	"cmp"

	"github.com/localcc/localcc/graph"
)

// Cost is compared field by field: the error above the caps, the vertices at or
// near a Peak, and the sum of penalties.
type Cost struct{ Excess, Peak, Penalty float64 }

func (c *Cost) Add(other Cost, sign float64) {
	c.Excess += sign * other.Excess
	c.Peak += sign * other.Peak
	c.Penalty += sign * other.Penalty
}

// Recombine returns a clustering that is nowhere worse than a or b. Overlaid, the
// two split the vertices into regions that are unions of clusters in both. A
// vertex's error depends on its cluster alone, so each region can take the
// cheaper of the two, given the cost of each vertex in b less that in a. Ties go
// to b, so that a search keeps drifting.
func Recombine(a, b []int32, change func(v int32) Cost) []int32 {
	n := len(a)
	regions := graph.Sets(graph.Singletons(n))
	var leaders [2][]int32 // one more than the first member of each cluster
	for i, labels := range [2][]int32{a, b} {
		leaders[i] = make([]int32, n)
		for v, c := range labels {
			if leaders[i][c] == 0 {
				leaders[i][c] = int32(v + 1)
			}
			regions.Union(int32(v), leaders[i][c]-1)
		}
	}
	changes := make([]Cost, n)
	for v := range int32(n) {
		changes[regions.Find(v)].Add(change(v), 1)
	}
	merged := make([]int32, n)
	for v := range int32(n) {
		if c := changes[regions.Find(v)]; cmp.Or(c.Excess, c.Peak, c.Penalty) <= 0 {
			merged[v] = leaders[1][b[v]] - 1
		} else {
			merged[v] = leaders[0][a[v]] - 1
		}
	}
	return merged
}
