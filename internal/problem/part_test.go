package problem_test

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/problem"
)

// drawPart returns a solution that the rules allow, with named labels, and the vertices of some of its clusters.
func drawPart(rng *rand.Rand, p *problem.Problem) (s problem.Solution, vertices []int32) {
	labels := make([]int32, p.N())
	for v := range labels {
		labels[v] = rng.Int32N(int32(min(p.N(), 5)))
	}
	p.Rules.Repair(labels)
	clusters := graph.NewPartition(labels)
	chosen := rng.Uint64() | 1 // a bit for each cluster
	for v, c := range clusters.Of {
		if chosen>>c&1 == 1 {
			vertices = append(vertices, int32(v))
		}
	}
	return p.Evaluate(graph.Overlay(clusters, clusters.Of)), vertices
}

func TestADroppedPartBoundsTheWhole(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(1000)) {
		in := brute.Constrained(rng, brute.Any(rng, 1+rng.IntN(8)), brute.Spec(rng))
		_, vertices := drawPart(rng, in.Problem())
		part := in.Problem().Drop(vertices)
		least := math.Inf(1)
		for labels := range allowed(part) {
			least = min(least, part.Objective.Value(part.Graph.Errors(labels)))
		}
		if !brute.AtMost(part.RoundUp(least), in.Optimum()) {
			t.Fatalf("seed %d: the part's optimum %v is above the whole's, %v", seed, least, in.Optimum())
		}
	}
}

func TestAPartSplicesBackAndLeavesTheOtherClusters(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(500)) {
		in := brute.Constrained(rng, brute.Any(rng, 1+rng.IntN(8)), brute.Spec(rng))
		s, vertices := drawPart(rng, in.Problem())
		part := in.Problem().Drop(vertices)
		for labels := range allowed(part) {
			whole := slices.Clone(s.Labels)
			part.Splice(whole, labels)
			if !in.Allows(whole) || !slices.Equal(part.Labels(whole), labels) {
				t.Fatalf("seed %d: %v spliced into %v gives %v", seed, labels, s.Labels, whole)
			}
			errs := brute.Errors(in.Graph, whole)
			for v := range int32(len(whole)) {
				if !slices.Contains(vertices, v) && !scalar.EqualWithinAbsOrRel(errs[v], s.Errors[v], 1e-12, 1e-12) {
					t.Fatalf("seed %d: the error of vertex %d has changed", seed, v)
				}
			}
			value := part.Objective.Value(part.Graph.Errors(labels))
			if !brute.AtMost(part.RoundUp(value), value) {
				t.Fatalf("seed %d: the value %v is rounded up to %v", seed, value, part.RoundUp(value))
			}
		}
	}
}

// allowed yields every clustering of a part that its own rules allow.
func allowed(part problem.Part) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		for labels := range brute.Partitions(part.N()) {
			if part.Rules.Allow(labels) && !yield(labels) {
				return
			}
		}
	}
}
