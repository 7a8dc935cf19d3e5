package brute

import (
	"slices"
	"testing"
)

func TestBothRoutesFindTheSameOptimum(t *testing.T) {
	for seed, rng := range Seeded(Count(500)) {
		in := Constrained(rng, Any(rng, rng.IntN(9)), Separable(rng))
		if seed%3 == 0 {
			in.Objective.Caps = slices.Repeat([]float64{float64(rng.IntN(5))}, in.Graph.N())
		}
		if a, b := in.Optimum(), in.BySubsets(); !AtMost(a, b) || !AtMost(b, a) {
			t.Fatalf("seed %d: %v by partitions, and %v by subsets", seed, a, b)
		}
	}
}
