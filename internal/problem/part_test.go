package problem_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/problem"
)

// some returns a solution that the rules allow, with named labels, and the vertices of some of its clusters.
func some(rng *rand.Rand, p *problem.Problem) (s problem.Solution, vertices []int32) {
	labels := make([]int32, p.N())
	for v := range labels {
		labels[v] = rng.Int32N(int32(min(p.N(), 5)))
	}
	p.Rules.Repair(labels)
	clusters, chosen := graph.NewPartition(labels), rng.Uint64()|1
	for v, c := range clusters.Of {
		if chosen>>c&1 == 1 {
			vertices = append(vertices, int32(v))
		}
	}
	return p.Evaluate(graph.Overlay(clusters, clusters.Of)), vertices
}

// solve tries every labelling of a part that its own rules allow.
func solve(part problem.Part, visit func(labels []int32)) {
	labels := make([]int32, part.N())
	var place func(v int, clusters int32)
	place = func(v int, clusters int32) {
		for c := int32(0); v < len(labels) && c <= clusters; c++ {
			labels[v] = c
			place(v+1, max(clusters, c+1))
		}
		if v == len(labels) && part.Rules.Allow(labels) {
			visit(labels)
		}
	}
	place(0, 0)
}

func TestADroppedPartBoundsTheWhole(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(1000)) {
		in := brute.Constrained(rng, brute.Any(rng, 1+rng.IntN(8)), brute.Spec(rng))
		_, vertices := some(rng, in.Problem())
		part, least := in.Problem().Drop(vertices), math.Inf(1)
		solve(part, func(labels []int32) { least = min(least, part.Objective.Value(part.Graph.Errors(labels))) })
		if !brute.AtMost(part.RoundUp(least), in.Optimum()) {
			t.Fatalf("seed %d: the part's optimum %v is above the whole's, %v", seed, least, in.Optimum())
		}
	}
}

func TestAFrozenPartSplicesBackWithTheSameErrors(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(500)) {
		in := brute.Constrained(rng, brute.Any(rng, 1+rng.IntN(8)), brute.Spec(rng))
		s, vertices := some(rng, in.Problem())
		part := in.Problem().Freeze(vertices, s)
		if start := part.Evaluate(part.Labels(s.Labels)); !part.Rules.Allow(start.Labels) || !floats.EqualApprox(start.Errors, graph.Gather(s.Errors, vertices), 1e-12) {
			t.Fatalf("seed %d: the part starts at %v", seed, start)
		}
		solve(part, func(labels []int32) {
			whole, want, errs := slices.Clone(s.Labels), slices.Clone(s.Errors), part.Graph.Errors(labels)
			part.Splice(whole, labels)
			for i, v := range vertices {
				want[v] = errs[i]
			}
			value := part.Objective.Value(errs)
			if !in.Allows(whole) || !floats.EqualApprox(brute.Errors(in.Graph, whole), want, 1e-12) || !brute.AtMost(part.RoundUp(value), value) {
				t.Fatalf("seed %d: %v spliced into %v gives %v", seed, labels, s.Labels, whole)
			}
			if !in.Objective.Separable() && !scalar.EqualWithinRel(value, in.Objective.Value(want), 1e-12) {
				t.Fatalf("seed %d: the part's value is %v, and the whole's %v", seed, value, in.Objective.Value(want))
			}
		})
	}
}
