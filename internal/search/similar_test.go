package search

import (
	"slices"
	"testing"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/brute"
)

func TestSimilarIsWithinThreeTimesAnyClustering(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(6000)) {
		n, d := 9, 0
		var g *graph.Graph
		if seed%4 == 0 {
			g = brute.Unit(rng, graph.Square(n))
			d = int(brute.Plain(g).Optimum())
		} else { // planted, with as many errors as d allows
			n, d = 10+rng.IntN(40), 1+rng.IntN(5)
			cluster, errs := make([]int, n), make([]int, n)
			for v := range cluster {
				cluster[v] = int(rng.ExpFloat64() * float64(seed%4))
			}
			flip := make([]bool, n*n)
			for _, i := range rng.Perm(n * n) {
				if u, v := i/n, i%n; u < v && max(errs[u], errs[v]) < d && (seed%8 < 4 || cluster[u] != cluster[v]) {
					flip[i], errs[u], errs[v] = true, errs[u]+1, errs[v]+1
				}
			}
			g = brute.Build(graph.Square(n), 1, func(u, v int) float64 {
				return map[bool]float64{true: 1}[(cluster[u] == cluster[v]) != flip[u*n+v]]
			})
		}
		if worst := slices.Max(g.Errors(Similar(t.Context(), g, d))); worst > float64(3*d) {
			t.Fatalf("seed %d: worst error %v with d = %d", seed, worst, d)
		}
	}
}
