package community

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/problem"
)

// MergeDownTo joins clusters that an edge connects, those that lose least first, until there are
// only so many or the rules allow no more. The labels are in [0, len(labels)).
func MergeDownTo(ctx context.Context, p *problem.Problem, labels []int32, count int) []int32 {
	labels = slices.Clone(labels)
	for merged := true; merged && ctx.Err() == nil; {
		clusters := graph.NewPartition(slices.Clone(labels))
		if clusters.Len() <= count {
			break
		}
		gains, occupancy := mergeGains(p.Graph, clusters), p.Rules.NewOccupancy()
		occupancy.Load(clusters.Of)
		pairs := slices.SortedFunc(maps.Keys(gains), func(a, b graph.Pair) int {
			return cmp.Or(cmp.Compare(gains[b], gains[a]), slices.Compare(a[:], b[:]))
		})
		// A merge changes the gains around it, so a pass makes half of those that are left, each of other clusters.
		left, into := (clusters.Len()-count+1)/2, graph.Singletons(clusters.Len())
		used := make([]bool, clusters.Len())
		merged = false
		for _, pair := range pairs {
			if a, b := pair[0], pair[1]; left > 0 && !used[a] && !used[b] && occupancy.Admits(clusters.Members(b), a) {
				into[b], used[a], used[b], merged = a, true, true, true
				left--
			}
		}
		labels = graph.Gather(into, clusters.Of)
	}
	return labels
}

// mergeGains returns the signed weight between each two clusters that a listed pair connects.
func mergeGains(g *graph.Graph, clusters *graph.Partition) map[graph.Pair]float64 {
	gains, sizes := map[graph.Pair]float64{}, make([][2]float64, clusters.Len())
	for v, c := range clusters.Of {
		sizes[c][g.Side(int32(v))] += g.Size(int32(v))
		neighbors, surplus, shift := g.Surplus(int32(v))
		for i, u := range neighbors {
			if other := clusters.Of[u]; other > c {
				gains[graph.Pair{c, other}] += surplus[i] + shift
			}
		}
	}
	for pair := range gains {
		a, b := sizes[pair[0]], sizes[pair[1]]
		if g.Bipartite() {
			b[0], b[1] = b[1], b[0]
		}
		gains[pair] -= g.Missing() * (a[0]*b[0] + a[1]*b[1])
	}
	return gains
}
