package enumeration

import (
	"math"
	"slices"
	"testing"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
)

func TestEnumerationFindsTheOptimum(t *testing.T) {
	var x Solver
	for seed, rng := range brute.Seeded(brute.Count(2000)) {
		g := brute.Any(rng, 1+rng.IntN(8))
		stated := brute.Constrained(rng, g, brute.Spec(rng))
		o := stated.Objective
		labels := stated.Problem().Finest()
		if seed%3 == 0 {
			o.Caps = slices.Repeat([]float64{float64(rng.IntN(5))}, g.N())
		}
		value, done := x.Solve(stated.Problem(), labels, math.Inf(-1), brute.Plenty())
		want := stated.Optimum()
		if !done || !brute.AtMost(value, want) || !brute.AtMost(want, value) {
			t.Fatalf("seed %d: got %v, want %v", seed, value, want)
		}
		if !stated.Allows(labels) || want < math.Inf(1) && !brute.AtMost(o.Value(g.Errors(labels)), want) {
			t.Fatalf("seed %d: the labels %v are not an optimal clustering", seed, labels)
		}
	}
}

func BenchmarkEnumeration(b *testing.B) {
	p := brute.Plain(brute.Planted(4, 4, 30)).Problem()
	var x Solver
	brute.BenchmarkWork(b, 1e9, func(budget *effort.Budget) { x.Solve(p, p.Finest(), math.Inf(-1), budget) })
}
