package total

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/search"
	"github.com/localcc/localcc/objective"
)

func TestLocalMovingKeepsTheRulesAndNeverLoses(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(500)) {
		in := brute.Constrained(rng, brute.Any(rng, 1+rng.IntN(20)), objective.Spec{Kind: objective.Total})
		p, weights := in.Problem(), in.Objective.Weights
		total := func(labels []int32) float64 { return floats.Dot(weights, brute.Errors(in.Graph, labels)) }
		check := func(step string, labels []int32, most float64) {
			if !in.Allows(labels) {
				t.Fatalf("seed %d: %s gave %v, which breaks a constraint", seed, step, labels)
			}
			if total(labels) > most+1e-9 {
				t.Fatalf("seed %d: %s went from %v to %v", seed, step, most, total(labels))
			}
		}
		s := NewLocalMoving(p, weights, 0, 0)
		low := s.Descend(p.Finest(), brute.Plenty())
		check("Descend", low, total(p.Finest()))
		hot := s.Anneal(low, effort.New(t.Context(), 1e4))
		check("Anneal", hot, math.Inf(1))

		inLow, inHot := p.Graph.Errors(low), p.Graph.Errors(hot)
		both := search.Recombine(low, hot, func(v int32) search.Cost {
			return search.Cost{Penalty: weights[v] * (inHot[v] - inLow[v])}
		})
		check("Recombine", both, min(total(low), total(hot)))
		check("MoveSubclusters", s.MoveSubclusters(both, p.Finest(), brute.Plenty()), total(both))
	}
}

func TestADescentThatLooksAheadFindsPlantedBlocks(t *testing.T) {
	const size = 16
	blocks := effort.CachedVertices/size + 1
	p := brute.Plain(brute.Planted(blocks, size, 0)).Problem()
	labels := NewLocalMoving(p, p.Objective.Weights, 0, 0).Descend(p.Finest(), brute.Plenty())
	got := floats.Sum(p.Graph.Errors(labels)) / 2
	planted := float64(blocks*size*(size-1)/2 - p.Graph.Slots()/2)
	if got > 1.001*planted {
		t.Errorf("got a total of %v, and the blocks have %v", got, planted)
	}
}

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
