package rounding

import (
	"math/rand/v2"
	"slices"

	"github.com/localcc/localcc/graph"
)

// PivotFactor bounds the expected total error of Pivot on a complete unit graph.
const PivotFactor = 3

// Pivot is the algorithm of Ailon, Charikar and Newman: a random vertex takes its
// unclustered positive neighbours, until none is left.
func Pivot(g *graph.Graph, rng *rand.Rand) []int32 {
	labels := slices.Repeat([]int32{-1}, g.N())
	for _, v := range rng.Perm(g.N()) {
		if labels[v] >= 0 {
			continue
		}
		labels[v] = int32(v)
		neighbors, weights := g.Neighbors(int32(v))
		for i, u := range neighbors {
			if weights[i] > 0 && labels[u] < 0 {
				labels[u] = int32(v)
			}
		}
	}
	return labels
}
