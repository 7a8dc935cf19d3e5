package search

import (
	"testing"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
)

func BenchmarkDescend(b *testing.B) {
	p := brute.Plain(brute.Planted(5000, 20, 200_000)).Problem()
	s := NewLocalMoving(p, p.Objective.Weights, 0, 0)
	brute.BenchmarkWork(b, 1e9, func(budget *effort.Budget) { s.Descend(p.Finest(), budget) })
}

func BenchmarkAnneal(b *testing.B) {
	for name, maxSize := range map[string]int{"free": 0, "max_size": 15} {
		b.Run(name, func(b *testing.B) {
			in := brute.Plain(brute.Planted(100, 20, 10_000))
			in.MaxSize = maxSize
			p := in.Problem()
			s := NewLocalMoving(p, p.Objective.Weights, 0, 0)
			brute.BenchmarkWork(b, 2e7, func(budget *effort.Budget) { s.Anneal(p.Finest(), budget) })
		})
	}
}

func BenchmarkIterate(b *testing.B) {
	for name, shape := range map[string]Shape{"peak": Peak, "l2": Power} {
		b.Run(name, func(b *testing.B) {
			p := brute.Plain(brute.Planted(100, 20, 10_000)).Problem()
			surrogate := (&Surrogate{Shape: shape, P: 2, Level: 20, Slopes: p.Objective.Weights}).Prepare(p.Graph)
			s := NewIteratedSearch(p, 0, 0)
			s.Start(NewLocalMoving(p, p.Objective.Weights, 0, 0).Descend(p.Finest(), brute.Plenty()), brute.Plenty())
			brute.BenchmarkWork(b, 2e7, func(budget *effort.Budget) { s.Iterate(surrogate, budget) })
		})
	}
}
