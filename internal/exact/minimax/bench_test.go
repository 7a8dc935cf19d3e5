package minimax

import (
	"slices"
	"testing"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
)

func BenchmarkTree(b *testing.B) {
	p := brute.Plain(brute.Planted(2, 40, 800)).Problem()
	caps, errs := slices.Repeat([]float64{23}, p.N()), p.Graph.Errors(p.Finest())
	brute.BenchmarkWork(b, 2e7, func(budget *effort.Budget) {
		solver := NewFeasibilitySolver(p, 1, 1e9)
		solver.SetTarget(caps)
		solver.StartTrees(errs)
		solver.Advance(0, budget)
	})
}
