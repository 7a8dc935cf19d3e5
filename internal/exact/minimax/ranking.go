package minimax

import (
	"cmp"
	"slices"

	"github.com/localcc/localcc/graph"
)

// top returns the k of 0..n-1 with the highest keys, highest first. Of equal keys, the lower number comes first.
func top(n, k int, key func(v int32) float64) []int32 {
	var best []int32
	trim := func() {
		slices.SortStableFunc(best, func(u, v int32) int { return cmp.Compare(key(v), key(u)) })
		best = best[:min(k, len(best))]
	}
	trimmed := false
	for v := range int32(n) {
		if trimmed && key(v) <= key(best[k-1]) {
			continue
		}
		best = append(best, v)
		if len(best) == 2*k {
			trim()
			trimmed = true
		}
	}
	trim()
	return best
}

// topOf is top for the vertices of a list.
func topOf(list []int32, k int, key func(v int32) float64) []int32 {
	return graph.Gather(list, top(len(list), k, func(i int32) float64 { return key(list[i]) }))
}

// interleave takes from a and b in turn, without repeats.
func interleave(a, b []int32) (both []int32) {
	seen := map[int32]bool{}
	for i := range max(len(a), len(b)) {
		for _, list := range [2][]int32{a, b} {
			if i < len(list) && !seen[list[i]] {
				seen[list[i]] = true
				both = append(both, list[i])
			}
		}
	}
	return both
}
