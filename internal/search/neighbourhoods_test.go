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
		p, start := in.Problem(), brute.Labels(rng, in.Graph.N())
		p.Rules.Repair(start)
		parts := NewNeighbourhoods(p, p.Evaluate(start), brute.Plenty())
		for range 4 {
			part, found := parts.Next(2+rng.IntN(10), rng)
			if !found {
				continue
			}
			labels, before := brute.Labels(rng, part.N()), in.Value(parts.Labels())
			part.Rules.Repair(labels)
			want := part.Objective.Value(part.Graph.Errors(labels)) - part.Objective.Value(part.Graph.Errors(part.Start))
			parts.Replace(part, labels)
			if tried++; math.Abs(in.Value(parts.Labels())-before-want) > 1e-8 || !in.Allows(parts.Labels()) {
				t.Fatalf("seed %d: the value went from %v to %v, and the part's changed by %v", seed, before, in.Value(parts.Labels()), want)
			}
		}
	}
	if tried < brute.Count(1000) {
		t.Errorf("only %d neighbourhoods were found", tried)
	}
}
