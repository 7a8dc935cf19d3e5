package penalty

import (
	"math"
	"slices"
	"testing"

	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/objective"
)

func TestAMultiplierSearchKeepsTheRulesAndKnowsItsBest(t *testing.T) {
	count := brute.Count(300)
	reached := 0
	for seed, rng := range brute.Seeded(count) {
		in := brute.Constrained(rng, brute.Any(rng, 2+rng.IntN(7)), objective.Spec{})
		p := in.Problem()
		s := NewMultiplierSearch(NewIteratedSearch(p, uint64(seed), 0))
		s.Start(p.Finest(), brute.Plenty())
		s.LowerPeak(worstError(p), 30, brute.Plenty())
		value := in.Value(s.Labels())
		if !in.Allows(s.Labels()) || math.Abs(value-max(0, s.Best)) > 1e-9*(1+value) {
			t.Fatalf("seed %d: its best is %v, but its labels %v have %v", seed, s.Best, s.Labels(), value)
		}
		if brute.AtMost(value, in.Optimum()) {
			reached++
		}

		ones := slices.Repeat([]float64{1}, p.N())
		capped := &Surrogate{Shape: Flat, Slopes: ones, Caps: p.Objective.Capped(value).Caps}
		s.LowerTotal(capped.Prepare(p.Graph), seed%2 == 0, brute.Plenty())
		if !in.Allows(s.Labels()) {
			t.Fatalf("seed %d: a constraint is broken", seed)
		}
	}
	if reached < count*8/10 {
		t.Errorf("it reached only %d optima of %d", reached, count)
	}
}
