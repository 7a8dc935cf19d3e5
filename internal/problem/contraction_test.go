package problem_test

import (
	"testing"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/objective"
)

func TestAContractionKeepsTheValueOfEveryClusteringOfItsCells(t *testing.T) {
	tried := 0
	for seed, rng := range brute.Seeded(brute.Count(3000)) {
		g := brute.Any(rng, 1+rng.IntN(14))
		if g.Links() == nil && rng.IntN(3) == 0 {
			g = g.Cut(graph.Singletons(g.N() - 1))
		}
		total := objective.New(objective.Spec{Kind: objective.Total}, brute.Weights(rng, g.N()))
		in := brute.Instance{Graph: g, Objective: total}
		if !in.Problem().Contractible() {
			continue
		}
		tried++
		once := in.Problem().Contract(graph.NewPartition(brute.Labels(rng, g.N())), nil)
		twice := once.Then(once.Contract(graph.NewPartition(brute.Labels(rng, once.N())), nil))
		labels := brute.Labels(rng, twice.N())
		got := twice.Offset + twice.Objective.Value(brute.Errors(twice.Graph, labels))
		want := in.Value(twice.Lift(labels))
		if !scalar.EqualWithinAbsOrRel(got, want, 1e-10, 1e-10) || !twice.Plain() {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
		if back := in.Value(twice.Lift(twice.Project(twice.Lift(labels)))); back != want {
			t.Fatalf("seed %d: %v has come back as %v", seed, want, back)
		}
	}
	if tried < brute.Count(3000)/5 {
		t.Errorf("only %d problems were contractible", tried)
	}
}
