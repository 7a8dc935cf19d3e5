package search

import (
	"cmp"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/memory"
)

// Cost is the cost of some vertices. Costs are compared by their first field that differs.
type Cost struct {
	Excess  float64 // the error above the caps
	Peak    float64 // a weighted count of the vertices at or near the worst error, under minimax
	Penalty float64 // the sum that a search minimises
}

// Add adds another cost to c, or with sign -1 subtracts it.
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
	firstInA, firstInB := firstMembers(a), firstMembers(b)
	regions := graph.Sets(graph.Singletons(n))
	for v := range int32(n) {
		regions.Union(v, firstInA[a[v]])
		regions.Union(v, firstInB[b[v]])
	}
	changes := memory.Make[Cost](n)
	for v := range int32(n) {
		changes[regions.Find(v)].Add(change(v), 1)
	}
	// A cluster is numbered by its first member, so the numbers of different regions cannot clash.
	merged := memory.Make[int32](n)
	for v := range int32(n) {
		c := changes[regions.Find(v)]
		if cmp.Or(c.Excess, c.Peak, c.Penalty) <= 0 {
			merged[v] = firstInB[b[v]]
		} else {
			merged[v] = firstInA[a[v]]
		}
	}
	return merged
}

// firstMembers returns the lowest vertex of each cluster.
func firstMembers(labels []int32) []int32 {
	first := memory.Make[int32](len(labels))
	for v, c := range slices.Backward(labels) {
		first[c] = int32(v)
	}
	return first
}
