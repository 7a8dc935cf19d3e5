package engine

import (
	"testing"

	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/objective"
)

func BenchmarkManyComponents(b *testing.B) {
	g := brute.Planted(100_000, 5, 0)
	for name, kind := range map[string]objective.Kind{"minimax": objective.Minimax, "total": objective.Total} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Cluster(b.Context(), g, Options{Objective: objective.Spec{Kind: kind}}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkErrors(b *testing.B) {
	g := brute.Planted(5000, 20, 200_000)
	labels := make([]int32, g.N())
	for v := range labels {
		labels[v] = int32(v % 2)
	}
	for b.Loop() {
		g.Errors(labels)
	}
}
