package bicluster

import (
	"context"
	"math/rand/v2"

	"github.com/localcc/localcc/graph"
)

// Pivot follows PivotBiCluster (Ailon, Avigdor-Elgrabli, Liberty and van Zuylen,
// 2012). A random row takes its unclustered columns. Each row that shares some
// of them is settled with probability shared / (its other columns): it joins if
// it has at least half of the pivot's, and is otherwise left alone. When ctx
// ends, the remaining vertices stay singletons.
func Pivot(ctx context.Context, g *graph.Graph, rng *rand.Rand) []int32 {
	labels := graph.Singletons(g.N())
	settled := make([]bool, g.N())
	eachUnsettledFriend := func(v int32, visit func(u int32)) {
		neighbors, weights := g.Neighbors(v)
		for i, u := range neighbors {
			if weights[i] > 0 && !settled[u] {
				visit(u)
			}
		}
	}
	remaining := make([]int, g.Rows()) // by row, its columns that are not settled
	shared := make([]int, g.Rows())    // by row, its columns that the pivot has taken
	for row := range int32(g.Rows()) {
		eachUnsettledFriend(row, func(int32) { remaining[row]++ })
	}
	var rivals []int32 // the rows that share a column with the pivot
	for _, pivot := range rng.Perm(g.Rows()) {
		if settled[pivot] || ctx.Err() != nil {
			continue
		}
		settled[pivot] = true
		rivals = rivals[:0]
		eachUnsettledFriend(int32(pivot), func(column int32) {
			labels[column] = int32(pivot)
			settled[column] = true
			eachUnsettledFriend(column, func(row int32) {
				remaining[row]--
				shared[row]++
				if shared[row] == 1 {
					rivals = append(rivals, row)
				}
			})
		})
		for _, row := range rivals {
			settled[row] = rng.Float64()*float64(remaining[row]) < float64(shared[row])
			if settled[row] && 2*shared[row] >= remaining[pivot] {
				labels[row] = int32(pivot)
			}
			shared[row] = 0
		}
	}
	return labels
}
