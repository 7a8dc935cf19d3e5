package matching

import (
	"testing"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/objective"
)

func TestMatchingAgainstBruteForce(t *testing.T) {
	count := brute.Count(4000)
	solved := 0
	for seed, rng := range brute.Seeded(count) {
		g := brute.Any(rng, 2+rng.IntN(8))
		if seed%4 == 0 {
			g = brute.Wide(rng, g.N())
		}
		in := brute.Constrained(rng, g, objective.Spec{Kind: objective.Total})
		if g.Links() == nil || len(g.Links().Must) == 0 {
			in.Groups = nil
			for range g.N() {
				in.Groups = append(in.Groups, brute.Pick[int32](rng, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2, -1))
			}
		}
		p := in.Problem()
		first, applies := TwoSources(p)
		if !applies {
			continue
		}
		solved++
		optimum := in.Optimum()
		for i, budget := range []*effort.Budget{brute.Plenty(), effort.New(t.Context(), rng.Int64N(400))} {
			labels, bound := Solve(p, first, budget)
			value := in.Objective.Value(g.Errors(labels))
			if !in.Allows(labels) || bound > optimum {
				t.Fatalf("seed %d: labels %v, bound %v, optimum %v", seed, labels, bound, optimum)
			}
			if i == 0 && seed%4 != 0 && bound < value*(1-1e-9)-1e-12 {
				t.Fatalf("seed %d: the bound %v does not meet %v", seed, bound, value)
			}
		}
	}
	if solved < count/5 {
		t.Errorf("it applied to only %d of %d", solved, count)
	}
}
