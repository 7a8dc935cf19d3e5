package subsolver

import (
	"testing"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
)

func TestPartsAndBacktrackingNeverPassTheOptimum(t *testing.T) {
	var raised, lowered [3]int
	for seed, rng := range brute.Seeded(brute.Count(450)) {
		in := brute.Constrained(rng, brute.Any(rng, 4+rng.IntN(6)), objective.Spec{})
		p, kind := in.Problem(), seed%3
		w := NewWorkspace(portfolio.NewIncumbent(p, p.Evaluate(p.Finest())), Settings{Seed: uint64(seed), Memory: func() float64 { return 1e9 }})
		w.Effort = 1e8
		start := w.Value
		s := [3]func() portfolio.Subsolver{w.PartBounds, w.PartSearch, w.Backtracking}[kind]()
		if parts, isParts := s.(*peakParts); isParts {
			parts.size = 4
		}
		if kind < 2 || len(s.Plan(0)) > 0 {
			s.Run(0, effort.New(t.Context(), 3e5))
			s.Synchronize(t.Context())
		}
		if !brute.AtMost(w.Bound, in.Optimum()) || !in.Allows(w.Best.Labels) {
			t.Fatalf("seed %d: the bound is %v and the optimum %v, with labels %v", seed, w.Bound, in.Optimum(), w.Best.Labels)
		}
		if w.Bound > 0 {
			raised[kind]++
		}
		if w.Value < start {
			lowered[kind]++
		}
	}
	if min(raised[0], lowered[1], raised[2], lowered[2]) < brute.Count(450)/30 {
		t.Errorf("they raised %v bounds, and lowered %v values", raised, lowered)
	}
}
