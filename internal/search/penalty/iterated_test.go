package penalty

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search/total"
	"github.com/localcc/localcc/objective"
)

// worstError is the Peak of a problem's weighted errors.
func worstError(p *problem.Problem) *Surrogate {
	return (&Surrogate{Slopes: p.Objective.Weights}).Prepare(p.Graph)
}

// atLowTotal returns a search that starts from a local optimum of the total.
func atLowTotal(p *problem.Problem) *IteratedSearch {
	labels := total.NewLocalMoving(p, p.Objective.Weights, 0, 0).Descend(p.Finest(), brute.Plenty())
	s := NewIteratedSearch(p, 0, 0)
	s.Start(labels, brute.Plenty())
	return s
}

// cheapestMove is the lowest cost that moving v alone can reach, by recounting.
func cheapestMove(labels []int32, v int32, cost func([]int32) float64) float64 {
	moved := slices.Clone(labels)
	least := math.Inf(1)
	for c := range int32(len(labels)) {
		moved[v] = c
		least = min(least, cost(moved))
	}
	return least
}

func TestAnIteratedSearchsMoveIsTheBestByRecount(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(1000)) {
		g, _ := brute.Any(rng, 2+rng.IntN(9)).WithLinks(nil, nil)
		surrogate := &Surrogate{Shape: Shape(seed % 4), P: 3, Level: 4, Slopes: brute.Weights(rng, g.N())}
		if g.Sized() { // the price is exact only for a parabola
			surrogate.Shape = brute.Pick(rng, Power, Flat)
			surrogate.P = 2
		}
		surrogate.Prepare(g)
		s := NewIteratedSearch(brute.Plain(g).Problem(), 0, 0)
		s.Start(graph.Singletons(g.N()), effort.New(t.Context(), 1e9))
		s.journal.acceptance = surrogate.acceptance(4)
		s.state.setPenalty(surrogate.penalty(4, 3, 0.1, 0))
		cost := func(labels []int32) (sum float64) {
			for v, e := range brute.Errors(g, labels) {
				sum += s.state.penalty.at(int32(v), e)
			}
			return sum
		}
		for range 10 {
			v := rng.Int32N(int32(g.N()))
			want := cheapestMove(s.state.labels(), v, cost)
			s.mover.place(v, 0)
			if got := cost(s.state.labels()); got > want+1e-9*(1+want) {
				t.Fatalf("seed %d: moved to %v, but %v was there", seed, got, want)
			}
			s.mover.place(rng.Int32N(int32(g.N())), 100) // a random move, to vary the clustering
		}
	}
}

func TestIteratedSearchKeepsTheRulesAndNeverLoses(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(500)) {
		in := brute.Constrained(rng, brute.Any(rng, 1+rng.IntN(20)), objective.Spec{})
		p := in.Problem()
		peak := worstError(p)
		s := NewIteratedSearch(p, 0, 0)
		s.Start(p.Finest(), brute.Plenty())
		s.Cover(peak, 0, effort.New(t.Context(), 1e6))
		s.Iterate(peak, effort.New(t.Context(), 1e5))
		start := peak.Peak(p.Graph.Errors(p.Finest()))
		end := peak.Peak(p.Graph.Errors(s.Labels()))
		// Lowering many vertices from the peak may raise one by a fraction of a step.
		if end > start+peak.Step()/2 {
			t.Fatalf("seed %d: the peak rose from %v to %v", seed, start, end)
		}
		if !in.Allows(s.Labels()) {
			t.Fatalf("seed %d: %v breaks a constraint", seed, s.Labels())
		}
		for v, e := range brute.Errors(in.Graph, s.Labels()) {
			if math.Abs(e-s.state.err(int32(v))) > 1e-9 {
				t.Fatalf("seed %d: the search has lost count at %d", seed, v)
			}
		}
	}
}

func TestIteratedSearchLowersAPeakAndNeverRaisesIt(t *testing.T) {
	lowered := 0
	for seed, rng := range brute.Seeded(brute.Count(300)) {
		p := brute.Plain(brute.Unit(rng, graph.Square(5+rng.IntN(20)))).Problem()
		s := atLowTotal(p)
		for range 5 {
			before := slices.Max(brute.Errors(p.Graph, s.Labels()))
			s.Iterate(worstError(p), effort.New(t.Context(), 1e5))
			after := slices.Max(brute.Errors(p.Graph, s.Labels()))
			if after > before {
				t.Fatalf("seed %d: the peak rose from %v to %v", seed, before, after)
			}
			if after < before {
				lowered++
			}
		}
	}
	if lowered < brute.Count(300)/4 {
		t.Errorf("only %d peaks were lowered", lowered)
	}
}

// twoCliques has the cliques 0..3 and 4..7.
func twoCliques() *problem.Problem {
	g := brute.Build(graph.Square(8), 1, func(u, v int) float64 {
		if u/4 == v/4 {
			return 1
		}
		return 0
	})
	return brute.Plain(g).Problem()
}

func TestAWarmStartIsKeptUnlessItBreaksTheCaps(t *testing.T) {
	p := twoCliques()
	for _, c := range []struct {
		caps []float64
		kept bool
	}{
		{nil, true},
		{slices.Repeat([]float64{7}, 8), true},
		{make([]float64, 8), false},
	} {
		peak := worstError(p)
		peak.Caps = c.caps
		s := NewIteratedSearch(p, 0, 0)
		s.Start([]int32{0, 0, 0, 0, 1, 1, 1, 1}, brute.Plenty())
		s.WarmStart(peak, [][]int32{{0, 4}}, 0, brute.Plenty())
		if labels := s.Labels(); (labels[0] == labels[4]) != c.kept {
			t.Errorf("caps %v: got %v", c.caps, labels)
		}
	}
}

func TestAWarmStartAfterACancelledLoadFindsAnEmptyCluster(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	budget := effort.New(ctx, 1e9)
	p := twoCliques()
	s := NewIteratedSearch(p, 0, 0)
	s.Start(make([]int32, 8), budget)
	s.WarmStart(worstError(p), [][]int32{{0, 4}}, 0, budget)
	if got := graph.Compact(s.Labels()); !slices.Equal(got, []int32{0, 1, 1, 1, 0, 1, 1, 1}) {
		t.Errorf("got %v", got)
	}
}

func BenchmarkIterate(b *testing.B) {
	for name, shape := range map[string]Shape{"peak": Peak, "l2": Power} {
		b.Run(name, func(b *testing.B) {
			p := brute.Plain(brute.Planted(100, 20, 10_000)).Problem()
			surrogate := &Surrogate{Shape: shape, P: 2, Level: 20, Slopes: p.Objective.Weights}
			surrogate.Prepare(p.Graph)
			s := atLowTotal(p)
			brute.BenchmarkWork(b, 2e7, func(budget *effort.Budget) { s.Iterate(surrogate, budget) })
		})
	}
}
