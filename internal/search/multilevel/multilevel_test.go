package multilevel

import (
	"context"
	"math"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/parallel"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
)

var thorough = Stop{Cycles: 10, Work: effort.Scaled{PerSize: 2000}}

// statesExactly reports whether a level can state the instance's total.
func statesExactly(in brute.Instance) bool {
	g, weights := in.Graph, in.Objective.Weights
	return !g.Bipartite() || problem.Uniform(weights[:g.Rows()]) || problem.Uniform(weights[g.Rows():])
}

func TestItKeepsTheRulesAndNeverLoses(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(1000)) {
		in := brute.Constrained(rng, brute.Any(rng, 1+rng.IntN(40)).AsLists(), objective.Spec{Kind: objective.Total})
		p := in.Problem()
		start := brute.Labels(rng, p.N())
		p.Rules.Repair(start)
		s := New(p, in.Objective.Weights, uint64(seed), 0)
		for _, from := range [][]int32{nil, start} {
			found := s.Improve(from, thorough, effort.New(t.Context(), brute.Pick[int64](rng, 0, 2000, 1e9)))
			if from == nil {
				from = p.Finest()
			}
			if !in.Allows(found) {
				t.Fatalf("seed %d: %v breaks a constraint", seed, found)
			}
			if statesExactly(in) && in.Value(found) > in.Value(from)+1e-9*p.Graph.TotalWeight() {
				t.Fatalf("seed %d: it went from %v to %v", seed, in.Value(from), in.Value(found))
			}
		}
	}
}

func TestTheCostIsTheTotalOnEveryLevel(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(500)) {
		in := brute.Total(brute.Any(rng, 1+rng.IntN(30)).AsLists())
		in.Objective.Weights = brute.Weights(rng, in.Graph.N())
		if in.Graph.Links() != nil || !statesExactly(in) || slices.Max(in.Objective.Weights) == 0 {
			continue
		}
		s := New(in.Problem(), in.Objective.Weights, 0, 0)
		s.budget = brute.Plenty()
		_, unit := levelOf(in.Graph, in.Objective.Weights)
		cells := graph.NewPartition(brute.Labels(rng, in.Graph.N()))
		labels := brute.Labels(rng, cells.Len())
		fine := graph.Gather(labels, cells.Of)
		want := floats.Dot(in.Objective.Weights, brute.Errors(in.Graph, fine))
		coarse := s.contract(s.finest, cells, new(level))
		for _, cost := range []float64{s.cost(s.finest, fine), s.cost(coarse, labels)} {
			if got := unit * (s.offset + cost); math.Abs(got-want) > 1e-9*(1+want+in.Graph.TotalWeight()) {
				t.Fatalf("seed %d: got %v, want %v", seed, got, want)
			}
		}
	}
}

func TestItFindsPlantedClustersWithAnyNumberOfThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	const clusters = 400
	g := brute.Planted(clusters, 25, 20_000)
	for _, constraints := range [][]problem.Constraint{nil, {problem.MaxSize(25)}} {
		var first []int32
		for _, threads := range []int{1, 2, 8} {
			shared := g.WithTeam(parallel.NewTeam(threads))
			p, err := problem.New(shared, objective.PlainTotal(g.N(), nil), constraints...)
			if err != nil {
				t.Fatal(err)
			}
			labels := New(p, p.Objective.Weights, 7, 0).Improve(nil, Stop{Cycles: 3}, brute.Plenty())
			if first == nil {
				first = labels
			}
			if !slices.Equal(labels, first) {
				t.Errorf("%d threads changed the labels", threads)
			}
		}
		if count := graph.Renumber(first); count < clusters || count > clusters+clusters/20 {
			t.Errorf("found %d clusters", count)
		}
	}
}

func TestACallThatHasEndedGetsItsStartBack(t *testing.T) {
	p := brute.Total(brute.Planted(20, 10, 50)).Problem()
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	labels := New(p, p.Objective.Weights, 0, 0).Improve(nil, thorough, effort.New(ended, 1e9))
	if !slices.Equal(labels, p.Finest()) {
		t.Errorf("got %v", labels)
	}
}

func BenchmarkCycles(b *testing.B) {
	p := brute.Total(brute.Planted(5000, 20, 200_000)).Problem()
	s := New(p, p.Objective.Weights, 0, 0)
	brute.BenchmarkWork(b, 1e10, func(budget *effort.Budget) { s.Improve(nil, Stop{Cycles: 2}, budget) })
}
