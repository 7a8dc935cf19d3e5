package search

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/objective"
)

func alone(g *graph.Graph) []int32 {
	labels := graph.Singletons(g.N())
	g.Links().Enforce(labels)
	return labels
}

// cheapestMove is the lowest cost that moving v alone can reach, by recounting.
func cheapestMove(labels []int32, v int32, cost func([]int32) float64) float64 {
	moved, least := slices.Clone(labels), math.Inf(1)
	for c := range int32(len(labels)) {
		moved[v] = c
		least = min(least, cost(moved))
	}
	return least
}

func TestAWalkersMoveIsTheBestByRecount(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(1000)) {
		g, _ := brute.Any(rng, 2+rng.IntN(9)).WithLinks(nil, nil)
		goal := (&Goal{Shape: Shape(seed % 4), P: 3, Level: 4, Slopes: brute.Weights(rng, g.N())}).Prepare(g)
		w := NewWalker(g, 0, 0)
		w.Start(alone(g), effort.New(t.Context(), 1e9))
		w.judge = goal.judge(4)
		w.setPenalty(goal.penalty(4, 3, 0.1, 0))
		cost := func(labels []int32) (sum float64) {
			for v, e := range brute.Errors(g, labels) {
				sum += w.penalty.at(int32(v), e)
			}
			return sum
		}
		for step := range 20 {
			v := rng.Int32N(int32(g.N()))
			want := cheapestMove(w.Labels(), v, cost)
			if w.place(v, float64(step%2*100)); step%2 == 0 && cost(w.Labels()) > want+1e-9*(1+want) {
				t.Fatalf("seed %d: moved to %v, but %v was there", seed, cost(w.Labels()), want)
			}
		}
	}
}

func TestSearchesKeepLinksAndNeverLose(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(500)) {
		g := brute.Any(rng, 1+rng.IntN(20))
		weights := brute.Weights(rng, g.N())
		total := func(labels []int32) float64 { return floats.Dot(weights, g.Errors(labels)) }
		s := NewSummer(g, weights, 0, 0)
		low := s.Descend(alone(g), effort.New(t.Context(), 1e8))
		hot := s.Anneal(low, effort.New(t.Context(), 1e4))
		a, b := g.Errors(low), g.Errors(hot)
		both := Recombine(low, hot, func(v int32) Cost { return Cost{Penalty: weights[v] * (b[v] - a[v])} })
		borrowed := s.Borrow(both, alone(g), effort.New(t.Context(), 1e8))
		goal, w := (&Goal{Slopes: weights}).Prepare(g), NewWalker(g, 0, 0)
		w.Start(low, effort.New(t.Context(), 1e8))
		w.Cover(goal, effort.New(t.Context(), 1e6))
		w.Walk(goal, effort.New(t.Context(), 1e5))
		for _, labels := range [][]int32{low, hot, both, borrowed, w.Labels()} {
			if !brute.Linked(g, labels) {
				t.Fatalf("seed %d: %v breaks a link", seed, labels)
			}
		}
		for v, e := range g.Errors(w.Labels()) {
			if math.Abs(e-w.err(int32(v))) > 1e-9 {
				t.Fatalf("seed %d: the walker has lost count at %d", seed, v)
			}
		}
		if total(low) > total(alone(g))+1e-9 || total(both) > min(total(low), total(hot))+1e-9 || total(borrowed) > total(both)+1e-9 {
			t.Fatalf("seed %d: totals %v %v %v %v", seed, total(low), total(hot), total(both), total(borrowed))
		}
	}
}

func TestSimilarIsWithinThreeTimesAnyClustering(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(6000)) {
		n, d := 9, 0
		var g *graph.Graph
		if seed%4 == 0 {
			g = brute.Unit(rng, graph.Square(n))
			d = int(brute.Optimum(g, objective.New(objective.Spec{}, slices.Repeat([]float64{1}, n))))
		} else { // planted, with as many errors as d allows
			n, d = 10+rng.IntN(40), 1+rng.IntN(5)
			cluster, errs := make([]int, n), make([]int, n)
			for v := range cluster {
				cluster[v] = int(rng.ExpFloat64() * float64(seed%4))
			}
			flip := make([]bool, n*n)
			for _, i := range rng.Perm(n * n) {
				if u, v := i/n, i%n; u < v && max(errs[u], errs[v]) < d && (seed%8 < 4 || cluster[u] != cluster[v]) {
					flip[i], errs[u], errs[v] = true, errs[u]+1, errs[v]+1
				}
			}
			g = brute.Build(graph.Square(n), 1, func(u, v int) float64 {
				return map[bool]float64{true: 1}[(cluster[u] == cluster[v]) != flip[u*n+v]]
			})
		}
		if worst := slices.Max(g.Errors(Similar(t.Context(), g, d))); worst > float64(3*d) {
			t.Fatalf("seed %d: worst error %v with d = %d", seed, worst, d)
		}
	}
}
