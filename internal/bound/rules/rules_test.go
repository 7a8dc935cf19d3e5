package rules

import (
	"slices"
	"testing"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
)

func TestEachRuleRefutesOnlyTheInfeasible(t *testing.T) {
	for name, rule := range map[string]func(*problem.Problem, *effort.Budget) bool{
		"pairs": func(p *problem.Problem, budget *effort.Budget) bool {
			return NewPairRules(p).Refute(p.Objective.Caps, graph.Singletons(p.N()), budget)
		},
		"peeling": func(p *problem.Problem, budget *effort.Budget) bool {
			peeler := NewPeeler(p.Graph)
			refutes := func(hub int32) bool { return peeler.Refute(p.Objective.Caps, hub, budget) }
			return slices.ContainsFunc(graph.Singletons(p.N()), refutes)
		},
	} {
		refuted, count := 0, brute.Count(3000)
		for seed, rng := range brute.Seeded(count) {
			in, feasible := brute.Decision(rng, name == "peeling" || seed%2 == 0)
			for _, budget := range []*effort.Budget{brute.Plenty(), effort.New(t.Context(), rng.Int64N(2000))} {
				if rule(in.Problem(), budget) {
					refuted++
					if feasible {
						t.Fatalf("%s refuted the feasible seed %d", name, seed)
					}
				}
			}
		}
		if refuted < count/300 {
			t.Errorf("%s refuted only %d of %d", name, refuted, count)
		}
	}
}

func TestForcedErrorsHoldInEveryClustering(t *testing.T) {
	forced, tight := 0, 0
	for seed, rng := range brute.Seeded(brute.Count(2000)) {
		in := brute.Constrained(rng, brute.Any(rng, 1+rng.IntN(8)), objective.Spec{})
		v := rng.IntN(in.Graph.N())
		clear(in.Objective.Weights)
		in.Objective.Weights[v] = 1
		got := ForcedErrors(in.Problem(), brute.Plenty())[v]
		least := in.Optimum()
		if got > least {
			t.Fatalf("seed %d: %v is forced at %d, but it can have %v", seed, got, v, least)
		}
		if least > 0 {
			forced++
			if brute.AtMost(least, got) {
				tight++
			}
		}
	}
	if 2*tight <= forced {
		t.Errorf("only %d of %d are tight", tight, forced)
	}
}
