package rules

import (
	"slices"
	"testing"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
)

func BenchmarkPeel(b *testing.B) {
	g := brute.Planted(10, 100, 20_000)
	peeler := NewPeeler(g)
	caps := slices.Repeat([]float64{70}, g.N())
	brute.BenchmarkWork(b, 1e9, func(budget *effort.Budget) { peeler.Refute(caps, 0, budget) })
}
