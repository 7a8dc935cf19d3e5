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
		s := m.mover(p, brute.Labels(rng, p.N()))
		s.converge()
		before := in.Value(s.labels)
		if s.kernighanLin(50); in.Value(s.labels) > before+1e-9 {
			t.Fatalf("seed %d: chains went from %v to %v", seed, before, in.Value(s.labels))
		} else if in.Value(s.labels) < before-1e-9 {
			chainGains++
		}
		restarted := NewMemetic(p, 0, 0, effort.New(t.Context(), 1e5)).Restart()
		for _, other := range [][]int32{m.Greedy(p.Graph, 1), m.Start(p.Graph), m.Agglomerate(), restarted} {
			if child := m.Cross(s.labels, other); in.Value(child) > min(in.Value(s.labels), in.Value(other))+1e-9 {
				t.Fatalf("seed %d: the child has %v, and its parents %v and %v", seed, in.Value(child), in.Value(s.labels), in.Value(other))
			}
		}
	}
	if chainGains < brute.Count(600)/30 {
		t.Errorf("chains left only %d local optima", chainGains)
	}
}

func TestAStartThatIsCutShortStillJoinsTheHeaviestPairs(t *testing.T) {
	g := brute.Build(graph.Square(6), 0, func(u, v int) float64 {
		return map[[2]int]float64{{0, 1}: 3, {1, 2}: 1, {2, 3}: 2, {3, 4}: -5}[[2]int{u, v}]
	})
	if got := NewMemetic(brute.Total(g).Problem(), 0, 0, effort.New(t.Context(), 0)).Start(g); !slices.Equal(got, []int32{0, 0, 1, 1, 2, 3}) {
		t.Errorf("got %v", got)
	}
}

func TestTheSearchesTakeAGraphThatContractsToAMatrix(t *testing.T) {
	for _, rng := range brute.Seeded(1) {
		g := brute.Build(graph.Square(700), 0, func(int, int) float64 { return rng.NormFloat64() * float64(rng.IntN(10)/9) })
		p := brute.Total(g).Problem()
		if coarse, _ := g.Contract(heaviestPairs(g, g), p.Objective.Weights, nil); g.Dense() || !coarse.Dense() {
			t.Fatal("the case is not the intended one")
		}
		m, value := NewMemetic(p, 0, 0, effort.New(t.Context(), 2e8)), func(labels []int32) float64 { return p.Objective.Value(g.Errors(labels)) }
		start := m.Start(g)
		if child := m.Cross(start, m.Agglomerate()); value(start) >= value(p.Finest()) || value(child) > value(start)+1e-9 {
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
		for v := range labels {
			joined, other := slices.Clone(labels), labels[rng.IntN(len(labels))]
			for u, c := range labels {
				if c == other {
					joined[u] = labels[v]
				}
			}
			if value := in.Value(labels); in.Value(joined) < value-1e-9 || value > in.Value(graph.Singletons(len(labels)))+1e-9 {
				t.Fatalf("seed %d: %v has %v, and %v has %v", seed, labels, value, joined, in.Value(joined))
			}
		}
	}
}
