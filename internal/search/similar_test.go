package search

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/brute"
)

// plantedWithErrors returns a unit graph on n vertices for which some clustering has at most d errors at every
// vertex, and about as many as that allows. The larger the spread, the more clusters there are.
func plantedWithErrors(rng *rand.Rand, n, d int, spread float64, onlyBetweenClusters bool) *graph.Graph {
	cluster := make([]int, n)
	for v := range cluster {
		cluster[v] = int(rng.ExpFloat64() * spread)
	}
	errs := make([]int, n)
	flipped := make([]bool, n*n)
	for _, i := range rng.Perm(n * n) {
		u, v := i/n, i%n
		eligible := !onlyBetweenClusters || cluster[u] != cluster[v]
		if u < v && eligible && max(errs[u], errs[v]) < d {
			flipped[i] = true
			errs[u]++
			errs[v]++
		}
	}
	return brute.Build(graph.Square(n), 1, func(u, v int) float64 {
		if (cluster[u] == cluster[v]) != flipped[u*n+v] {
			return 1
		}
		return 0
	})
}

func TestSimilarIsWithinThreeTimesAnyClustering(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(6000)) {
		var g *graph.Graph
		var d int
		if seed%4 == 0 {
			g = brute.Unit(rng, graph.Square(9))
			d = int(brute.Plain(g).Optimum())
		} else {
			n := 10 + rng.IntN(40)
			d = 1 + rng.IntN(5)
			g = plantedWithErrors(rng, n, d, float64(seed%4), seed%8 >= 4)
		}
		if worst := slices.Max(g.Errors(Similar(t.Context(), g, d))); worst > float64(3*d) {
			t.Fatalf("seed %d: worst error %v with d = %d", seed, worst, d)
		}
	}
}
