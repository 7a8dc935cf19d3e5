package packing

import (
	"testing"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
)

func BenchmarkPacking(b *testing.B) {
	p := brute.Plain(brute.Planted(100, 20, 10_000)).Problem()
	brute.BenchmarkWork(b, 1e9, func(budget *effort.Budget) { Pack(p, p.Objective.Weights, nil, budget) })
}
