package matrix

import (
	"math"
	"slices"
	"testing"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/objective"
)

// cheapestMove is the lowest cost that moving v alone can reach, by recounting.
func cheapestMove(labels []int32, v int32, cost func([]int32) float64) float64 {
	moved, least := slices.Clone(labels), math.Inf(1)
	for c := range int32(len(labels)) {
		moved[v] = c
		least = min(least, cost(moved))
	}
	return least
}

func TestTheTableCountsItsGainsAndEndsAtALocalOptimum(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(500)) {
		g := brute.Any(rng, 1+rng.IntN(14)).AsMatrix()
		in := brute.Instance{Graph: g, Objective: objective.New(objective.Spec{Kind: objective.Total}, brute.Weights(rng, g.N()))}
		start, table := brute.Labels(rng, g.N()), NewTable(g, in.Objective.Weights, brute.Pick(rng, 1e6, 1e6, 200), 0, 0)
		low, roomy := table.Descend(start, brute.Plenty())
		if gain := in.Value(start) - in.Value(low); math.Abs(gain-table.gain) > 1e-9 || gain < -1e-9 {
			t.Fatalf("seed %d: gained %v, and counted %v", seed, gain, table.gain)
		}
		for v := int32(0); int(v) < g.N() && roomy; v++ {
			if least := cheapestMove(low, v, in.Value); least < in.Value(low)-1e-6 {
				t.Fatalf("seed %d: moving %d takes %v to %v", seed, v, in.Value(low), least)
			}
		}
		if hot := table.Anneal(low, effort.New(t.Context(), 1e4)); len(hot) != g.N() || int(slices.Max(hot)) >= g.N() {
			t.Fatalf("seed %d: annealed to %v", seed, hot)
		}
	}
}
