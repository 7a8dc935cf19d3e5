package brute

import (
	"math/rand/v2"
	"testing"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
)

// Planted returns a graph for benchmarks, on shuffled vertices. It has clusters of one size with density 0.8,
// and as many random pairs as noise says.
func Planted(clusters, size, noise int) *graph.Graph {
	rng := rand.New(rand.NewPCG(0, 0))
	n := clusters * size
	ids := rng.Perm(n)
	var sources, targets []int32
	add := func(u, v int) {
		sources = append(sources, int32(ids[u]))
		targets = append(targets, int32(ids[v]))
	}
	for v := range n {
		for u := v - v%size; u < v; u++ {
			if rng.Float64() < 0.8 {
				add(u, v)
			}
		}
	}
	for range noise {
		add(rng.IntN(n), rng.IntN(n))
	}
	return mustBuild(graph.List(graph.Square(n), sources, targets, nil), graph.Options{})
}

// BenchmarkWork runs a step on a fixed budget, and reports the nanoseconds for each
// unit that it spent. Budgets are fair while that is alike for all loops.
func BenchmarkWork(b *testing.B, work int64, step func(*effort.Budget)) {
	spent := int64(0)
	for b.Loop() {
		budget := effort.New(b.Context(), work)
		step(budget)
		spent += work - budget.Left()
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(spent), "ns/work")
}
