package total

import (
	"slices"
	"testing"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/search"
)

func TestChainsAndCrossingsNeverLose(t *testing.T) {
	chainGains := 0
	for seed, rng := range brute.Seeded(brute.Count(600)) {
		in := brute.Total(brute.Any(rng, 2+rng.IntN(30)).AsLists())
		p := in.Problem()
		if !p.Plain() {
			continue
		}
		m := NewMemetic(p, uint64(seed), 0, brute.Plenty())
		s := m.localMoving(p, brute.Labels(rng, p.N()))
		s.converge()
		before := in.Value(s.labels)
		s.kernighanLin(50)
		after := in.Value(s.labels)
		if after > before+1e-9 {
			t.Fatalf("seed %d: chains went from %v to %v", seed, before, after)
		}
		if after < before-1e-9 {
			chainGains++
		}

		mates := [][]int32{
			m.Greedy(p.Graph, 1),
			m.GreedyStart(p.Graph),
			m.Agglomerate(),
			NewMemetic(p, 0, 0, effort.New(t.Context(), 1e5)).Restart(),
		}
		for _, mate := range mates {
			child := in.Value(m.Cross(s.labels, mate))
			if child > min(after, in.Value(mate))+1e-9 {
				t.Fatalf("seed %d: the child has %v, and its parents %v and %v", seed, child, after, in.Value(mate))
			}
		}
	}
	if chainGains < brute.Count(600)/30 {
		t.Errorf("chains left only %d local optima", chainGains)
	}
}

func TestAStartThatIsCutShortStillJoinsTheHeaviestPairs(t *testing.T) {
	weights := map[[2]int]float64{{0, 1}: 3, {1, 2}: 1, {2, 3}: 2, {3, 4}: -5}
	g := brute.Build(graph.Square(6), 0, func(u, v int) float64 { return weights[[2]int{u, v}] })
	got := NewMemetic(brute.Total(g).Problem(), 0, 0, effort.New(t.Context(), 0)).GreedyStart(g)
	if !slices.Equal(got, []int32{0, 0, 1, 1, 2, 3}) {
		t.Errorf("got %v", got)
	}
}

func TestTheSearchesTakeAGraphThatContractsToAMatrix(t *testing.T) {
	for _, rng := range brute.Seeded(1) {
		oneInTen := func(int, int) float64 { return rng.NormFloat64() * float64(rng.IntN(10)/9) }
		g := brute.Build(graph.Square(700), 0, oneInTen)
		p := brute.Total(g).Problem()
		coarse, _ := g.Contract(heaviestPairs(g, g), p.Objective.Weights, nil)
		if g.Dense() || !coarse.Dense() {
			t.Fatal("the case is not the intended one")
		}
		m := NewMemetic(p, 0, 0, effort.New(t.Context(), 2e8))
		start := m.GreedyStart(g)
		child := m.Cross(start, m.Agglomerate())
		value := func(labels []int32) float64 { return p.Objective.Value(g.Errors(labels)) }
		if value(start) >= value(p.Finest()) || value(child) > value(start)+1e-9 {
			t.Errorf("singletons have %v, the start %v and its child %v", value(p.Finest()), value(start), value(child))
		}
	}
}

func TestGreedyContractionLeavesNoJoinThatGains(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(500)) {
		in := brute.Total(brute.Any(rng, 2+rng.IntN(12)).AsLists())
		if !in.Problem().Plain() {
			continue
		}
		random := search.NewRandom(0, 0)
		labels := greedyContraction(in.Graph, 0, &random, brute.Plenty())
		value := in.Value(labels)
		if singletons := in.Value(graph.Singletons(len(labels))); value > singletons+1e-9 {
			t.Fatalf("seed %d: %v has %v, and singletons have %v", seed, labels, value, singletons)
		}
		for _, own := range labels {
			other := labels[rng.IntN(len(labels))]
			joined := slices.Clone(labels)
			for u, c := range labels {
				if c == other {
					joined[u] = own
				}
			}
			if in.Value(joined) < value-1e-9 {
				t.Fatalf("seed %d: %v has %v, and %v has %v", seed, labels, value, joined, in.Value(joined))
			}
		}
	}
}
