package search

import (
	"context"
	"slices"

	"github.com/localcc/localcc/graph"
)

// SimilarFactor is the approximation factor that is proven for Similar.
const SimilarFactor = 3

// Similar is the algorithm of Cao, Roche and Su (2025), for graphs in which every pair weighs +1 or -1. If some
// clustering has at most d errors at every vertex, this one has at most 3d. It returns nil if ctx ends.
//
// The closed neighbourhood of a vertex is itself and its positive neighbours. Each vertex of degree above 3d that is
// not yet taken becomes a hub. It takes the remaining vertices whose closed neighbourhoods differ from its own in at
// most 2d places.
func Similar(ctx context.Context, g *graph.Graph, d int) []int32 {
	labels := graph.Singletons(g.N())
	taken := make([]bool, g.N())
	shared := make([]int, g.N()) // how much of each vertex's closed neighbourhood is also the hub's
	var reached []int32          // the vertices that share any
	closed := func(v int32) []int32 {
		neighbors, _ := g.Neighbors(v)
		return append(slices.Clip(neighbors), v)
	}
	for hub := range int32(g.N()) {
		if taken[hub] || g.Degree(hub) <= SimilarFactor*d {
			continue
		}
		for _, w := range closed(hub) {
			if ctx.Err() != nil {
				return nil
			}
			for _, u := range closed(w) {
				if shared[u] == 0 {
					reached = append(reached, u)
				}
				shared[u]++
			}
		}
		for _, u := range reached {
			difference := g.Degree(u) + g.Degree(hub) + 2 - 2*shared[u]
			if !taken[u] && difference <= 2*d {
				taken[u] = true
				labels[u] = hub
			}
			shared[u] = 0
		}
		reached = reached[:0]
	}
	return labels
}
