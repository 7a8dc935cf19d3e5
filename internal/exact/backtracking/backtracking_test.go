package backtracking

import (
	"testing"

	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/exact"
)

func TestBacktrackAgainstBruteForce(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(2000)) {
		stated, feasible := brute.Decision(rng, seed%2 == 0)
		p := stated.Problem()
		if p.Rules != nil {
			continue
		}
		verdict, labels := Decide(p.Graph, p.Objective.Caps, brute.Plenty())
		if verdict == exact.Undecided || (verdict == exact.Satisfied) != feasible {
			t.Fatalf("seed %d: the verdict is %v, and feasible is %v", seed, verdict, feasible)
		}
		if feasible && (!stated.Allows(labels) || p.Objective.Over(brute.Errors(p.Graph, labels)) != nil) {
			t.Fatalf("seed %d: the labels %v are no solution", seed, labels)
		}
	}
}
