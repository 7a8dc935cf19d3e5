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
// only count of them or the rules allow no more. The labels are in [0, len(labels)).
func MergeDownTo(ctx context.Context, p *problem.Problem, labels []int32, count int) []int32 {
	labels = slices.Clone(labels)
	for ctx.Err() == nil {
		clusters := graph.NewPartition(slices.Clone(labels))
		if clusters.Len() <= count {
			break
		}
		// A merge changes the gains around it, so one pass makes only half of the merges that are still needed.
		into, merges := bestMerges(p, clusters, (clusters.Len()-count+1)/2)
		labels = graph.Gather(into, clusters.Of)
		if merges == 0 {
			break
		}
	}
	return labels
}

// bestMerges chooses at most so many merges, no two of which share a cluster. Cluster c is to become into[c].
func bestMerges(p *problem.Problem, clusters *graph.Partition, most int) (into []int32, merges int) {
	gains := mergeGains(p.Graph, clusters)
	pairs := slices.SortedFunc(maps.Keys(gains), func(a, b graph.Pair) int {
		return cmp.Or(cmp.Compare(gains[b], gains[a]), slices.Compare(a[:], b[:]))
	})
	occupancy := p.Rules.NewOccupancy()
	occupancy.Load(clusters.Of)
	into = graph.Singletons(clusters.Len())
	used := make([]bool, clusters.Len())
	for _, pair := range pairs {
		if merges == most {
			break
		}
		if a, b := pair[0], pair[1]; !used[a] && !used[b] && occupancy.Admits(clusters.Members(b), a) {
			into[b] = a
			used[a], used[b] = true, true
			merges++
		}
	}
	return into, merges
}

// mergeGains returns the signed weight between each two clusters that a listed pair connects.
func mergeGains(g *graph.Graph, clusters *graph.Partition) map[graph.Pair]float64 {
	gains := map[graph.Pair]float64{}
	sizes := make([][2]float64, clusters.Len()) // by cluster and side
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
			b[0], b[1] = b[1], b[0] // each side faces the other
		}
		gains[pair] -= g.Missing() * (a[0]*b[0] + a[1]*b[1])
	}
	return gains
}
