package penalty

import (
	"math"
	"slices"
	"testing"

	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/objective"
)

func TestAMultiplierSearchKeepsTheRulesAndKnowsItsBest(t *testing.T) {
	reached, count := 0, brute.Count(300)
	for seed, rng := range brute.Seeded(count) {
		in := brute.Constrained(rng, brute.Any(rng, 2+rng.IntN(7)), objective.Spec{})
		p := in.Problem()
		peak, s := (&Surrogate{Slopes: p.Objective.Weights}).Prepare(p.Graph), NewMultiplierSearch(NewIteratedSearch(p, uint64(seed), 0))
		s.Start(p.Finest(), brute.Plenty())
		s.LowerPeak(peak, 30, brute.Plenty())
		value := in.Value(s.Labels())
		if !in.Allows(s.Labels()) || math.Abs(value-max(0, s.Best)) > 1e-9*(1+value) {
			t.Fatalf("seed %d: its best is %v, but its labels %v have %v", seed, s.Best, s.Labels(), value)
		}
		if brute.AtMost(value, in.Optimum()) {
			reached++
		}
		total := &Surrogate{Shape: Flat, Slopes: slices.Repeat([]float64{1}, p.N()), Caps: p.Objective.Capped(value).Caps}
		if s.LowerTotal(total.Prepare(p.Graph), seed%2 == 0, brute.Plenty()); !in.Allows(s.Labels()) {
			t.Fatalf("seed %d: a constraint is broken", seed)
		}
	}
	if reached < count*8/10 {
		t.Errorf("it reached only %d optima of %d", reached, count)
	}
}
