package search

import (
	"math"
	"testing"

	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/objective"
)

func TestANeighbourhoodChangesTheValueAsItsOwnChanges(t *testing.T) {
	tried := 0
	for seed, rng := range brute.Seeded(brute.Count(1000)) {
		in := brute.Constrained(rng, brute.Any(rng, 4+rng.IntN(20)), objective.Spec{Kind: objective.Total})
		p := in.Problem()
		start := brute.Labels(rng, p.N())
		p.Rules.Repair(start)
		parts := NewNeighbourhoods(p, p.Evaluate(start), brute.Plenty())
		for range 4 {
			part, found := parts.Next(2+rng.IntN(10), rng)
			if !found {
				continue
			}
			tried++
			labels := brute.Labels(rng, part.N())
			part.Rules.Repair(labels)
			partValue := func(labels []int32) float64 { return part.Objective.Value(part.Graph.Errors(labels)) }
			want := partValue(labels) - partValue(part.Start)

			before := in.Value(parts.Labels())
			parts.Replace(part, labels)
			if got := in.Value(parts.Labels()) - before; math.Abs(got-want) > 1e-8 {
				t.Fatalf("seed %d: the value changed by %v, and the part's by %v", seed, got, want)
			}
			if !in.Allows(parts.Labels()) {
				t.Fatalf("seed %d: %v breaks a constraint", seed, parts.Labels())
			}
		}
	}
	if tried < brute.Count(1000) {
		t.Errorf("only %d neighbourhoods were found", tried)
	}
}
