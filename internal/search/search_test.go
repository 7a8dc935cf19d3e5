package search

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
)

// cheapestMove is the lowest cost that moving v alone can reach, by recounting.
func cheapestMove(labels []int32, v int32, cost func([]int32) float64) float64 {
	moved, least := slices.Clone(labels), math.Inf(1)
	for c := range int32(len(labels)) {
		moved[v] = c
		least = min(least, cost(moved))
	}
	return least
}

func TestAnIteratedSearchsMoveIsTheBestByRecount(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(1000)) {
		g, _ := brute.Any(rng, 2+rng.IntN(9)).WithLinks(nil, nil)
		surrogate := (&Surrogate{Shape: Shape(seed % 4), P: 3, Level: 4, Slopes: brute.Weights(rng, g.N())}).Prepare(g)
		if g.Sized() { // the price is exact only for a parabola
			surrogate.Shape, surrogate.P = brute.Pick(rng, Power, Flat), 2
		}
		s := NewIteratedSearch(brute.Plain(g).Problem(), 0, 0)
		s.Start(graph.Singletons(g.N()), effort.New(t.Context(), 1e9))
		s.acceptance = surrogate.acceptance(4)
		s.setPenalty(surrogate.penalty(4, 3, 0.1, 0))
		cost := func(labels []int32) (sum float64) {
			for v, e := range brute.Errors(g, labels) {
				sum += s.penalty.at(int32(v), e)
			}
			return sum
		}
		for step := range 20 {
			v := rng.Int32N(int32(g.N()))
			want := cheapestMove(s.labels(), v, cost)
			if s.place(v, float64(step%2*100)); step%2 == 0 && cost(s.labels()) > want+1e-9*(1+want) {
				t.Fatalf("seed %d: moved to %v, but %v was there", seed, cost(s.labels()), want)
			}
		}
	}
}

func TestLocalMovingKeepsTheRulesAndNeverLoses(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(500)) {
		in := brute.Constrained(rng, brute.Any(rng, 1+rng.IntN(20)), objective.Spec{Kind: objective.Total})
		p, weights := in.Problem(), in.Objective.Weights
		total := func(labels []int32) float64 { return floats.Dot(weights, brute.Errors(in.Graph, labels)) }
		s := NewLocalMoving(p, weights, 0, 0)
		low := s.Descend(p.Finest(), brute.Plenty())
		hot := s.Anneal(low, effort.New(t.Context(), 1e4))
		a, b := p.Graph.Errors(low), p.Graph.Errors(hot)
		both := Recombine(low, hot, func(v int32) Cost { return Cost{Penalty: weights[v] * (b[v] - a[v])} })
		moved := s.MoveSubclusters(both, p.Finest(), brute.Plenty())
		levelled := NewMultilevel(p, weights, 0, 0).Improve(hot, brute.Plenty())
		if total(levelled) > total(hot)+1e-9 {
			t.Fatalf("seed %d: the multilevel search went from %v to %v", seed, total(hot), total(levelled))
		}
		for _, labels := range [][]int32{low, hot, both, moved, levelled} {
			if !in.Allows(labels) {
				t.Fatalf("seed %d: %v breaks a constraint", seed, labels)
			}
		}
		if total(low) > total(p.Finest())+1e-9 || total(both) > min(total(low), total(hot))+1e-9 || total(moved) > total(both)+1e-9 {
			t.Fatalf("seed %d: totals %v %v %v %v", seed, total(low), total(hot), total(both), total(moved))
		}
	}
}

func TestEveryMergeThatGainsHasASideThatMayJoinALarger(t *testing.T) {
	unmarked := 0
	for seed, rng := range brute.Seeded(brute.Count(1000)) {
		g := brute.Any(rng, 2+rng.IntN(12))
		labels, s := brute.Labels(rng, g.N()), NewLocalMoving(brute.Plain(g).Problem(), slices.Repeat([]float64{1}, g.N()), 0, 0)
		s.load(labels, brute.Plenty())
		may, gains := s.mayJoinLarger(), map[[2]int32]float64{}
		for u := int32(0); int(u) < g.N() && may != nil; u++ {
			for v := range int32(g.N()) {
				if a, b := labels[u], labels[v]; a < b && !may[a] && !may[b] {
					gains[[2]int32{a, b}] += g.Weight(u, v)
				}
			}
		}
		for merge, gain := range gains {
			if unmarked++; gain > 1e-9 {
				t.Fatalf("seed %d: merging %v gains %v, and neither is marked", seed, merge, gain)
			}
		}
	}
	if unmarked == 0 {
		t.Error("no merge was ever spared")
	}
}

func TestADescentThatLooksAheadFindsPlantedBlocks(t *testing.T) {
	const size = 16
	blocks := effort.CachedVertices/size + 1
	p := brute.Plain(brute.Planted(blocks, size, 0)).Problem()
	labels := NewLocalMoving(p, p.Objective.Weights, 0, 0).Descend(p.Finest(), brute.Plenty())
	if got, planted := floats.Sum(p.Graph.Errors(labels))/2, float64(blocks*size*(size-1)/2-p.Graph.Slots()/2); got > 1.001*planted {
		t.Errorf("got a total of %v, and the blocks have %v", got, planted)
	}
}

func TestIteratedSearchKeepsTheRulesAndNeverLoses(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(500)) {
		in := brute.Constrained(rng, brute.Any(rng, 1+rng.IntN(20)), objective.Spec{})
		p := in.Problem()
		peak, s := (&Surrogate{Slopes: in.Objective.Weights}).Prepare(p.Graph), NewIteratedSearch(p, 0, 0)
		s.Start(p.Finest(), brute.Plenty())
		s.Cover(peak, effort.New(t.Context(), 1e6))
		s.Iterate(peak, effort.New(t.Context(), 1e5))
		// Lowering many vertices from the peak may raise one by a fraction of a step.
		if start, end := peak.Peak(p.Graph.Errors(p.Finest())), peak.Peak(p.Graph.Errors(s.Labels())); end > start+peak.Step()/2 {
			t.Fatalf("seed %d: the peak rose from %v to %v", seed, start, end)
		}
		if !in.Allows(s.Labels()) {
			t.Fatalf("seed %d: %v breaks a constraint", seed, s.Labels())
		}
		for v, e := range brute.Errors(in.Graph, s.Labels()) {
			if math.Abs(e-s.err(int32(v))) > 1e-9 {
				t.Fatalf("seed %d: the search has lost count at %d", seed, v)
			}
		}
	}
}

func TestIteratedSearchLowersAPeakAndNeverRaisesIt(t *testing.T) {
	lowered := 0
	for seed, rng := range brute.Seeded(brute.Count(300)) {
		p := brute.Plain(brute.Unit(rng, graph.Square(5+rng.IntN(20)))).Problem()
		peak, s := (&Surrogate{Slopes: p.Objective.Weights}).Prepare(p.Graph), NewIteratedSearch(p, 0, 0)
		s.Start(NewLocalMoving(p, p.Objective.Weights, 0, 0).Descend(p.Finest(), brute.Plenty()), brute.Plenty())
		for range 5 {
			before := slices.Max(brute.Errors(p.Graph, s.Labels()))
			s.Iterate(peak, effort.New(t.Context(), 1e5))
			if after := slices.Max(brute.Errors(p.Graph, s.Labels())); after > before {
				t.Fatalf("seed %d: the peak rose from %v to %v", seed, before, after)
			} else if after < before {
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
	return brute.Plain(brute.Build(graph.Square(8), 1, func(u, v int) float64 { return map[bool]float64{true: 1}[u/4 == v/4] })).Problem()
}

func TestAWarmStartIsKeptUnlessItBreaksTheCaps(t *testing.T) {
	p := twoCliques()
	for _, caps := range [][]float64{nil, slices.Repeat([]float64{7}, 8), make([]float64, 8)} {
		s := NewIteratedSearch(p, 0, 0)
		s.Start([]int32{0, 0, 0, 0, 1, 1, 1, 1}, brute.Plenty())
		s.WarmStart((&Surrogate{Slopes: p.Objective.Weights, Caps: caps}).Prepare(p.Graph), [][]int32{{0, 4}}, 0, brute.Plenty())
		if kept, want := s.Labels()[0] == s.Labels()[4], caps == nil || caps[0] > 0; kept != want {
			t.Errorf("caps %v: got %v", caps, s.Labels())
		}
	}
}

func TestAWarmStartAfterACancelledLoadFindsAnEmptyCluster(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p, budget := twoCliques(), effort.New(ctx, 1e9)
	s := NewIteratedSearch(p, 0, 0)
	s.Start(make([]int32, 8), budget)
	s.WarmStart((&Surrogate{Slopes: p.Objective.Weights}).Prepare(p.Graph), [][]int32{{0, 4}}, 0, budget)
	if got := graph.Compact(s.Labels()); !slices.Equal(got, []int32{0, 1, 1, 1, 0, 1, 1, 1}) {
		t.Errorf("got %v", got)
	}
}

func TestSimilarIsWithinThreeTimesAnyClustering(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(6000)) {
		n, d := 9, 0
		var g *graph.Graph
		if seed%4 == 0 {
			g = brute.Unit(rng, graph.Square(n))
			d = int(brute.Plain(g).Optimum())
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
