package matrix

import (
	"math"
	"slices"
	"testing"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/objective"
)

func TestTheTableCountsItsGainsAndEndsAtALocalOptimum(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(500)) {
		g := brute.Any(rng, 1+rng.IntN(14)).AsMatrix()
		weights := brute.Weights(rng, g.N())
		in := brute.Instance{Graph: g, Objective: objective.New(objective.Spec{Kind: objective.Total}, weights)}
		start := brute.Labels(rng, g.N())
		bytes := brute.Pick(rng, 1e6, 1e6, 200)
		table := NewTable(g, in.Objective.Weights, bytes, 0, 0)

		low, roomy := table.Descend(start, brute.Plenty())
		value := in.Value(low)
		if gain := in.Value(start) - value; math.Abs(gain-table.gain) > 1e-9 || gain < -1e-9 {
			t.Fatalf("seed %d: gained %v, and counted %v", seed, gain, table.gain)
		}
		for v := 0; v < g.N() && roomy; v++ {
			moved := slices.Clone(low)
			for c := range int32(g.N()) {
				moved[v] = c
				if in.Value(moved) < value-1e-6 {
					t.Fatalf("seed %d: moving %d takes %v to %v", seed, v, value, in.Value(moved))
				}
			}
		}

		hot := table.Anneal(low, effort.New(t.Context(), 1e4))
		if len(hot) != g.N() || int(slices.Max(hot)) >= g.N() {
			t.Fatalf("seed %d: annealed to %v", seed, hot)
		}
	}
}
