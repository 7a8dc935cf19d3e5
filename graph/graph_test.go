package graph_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/fault"
	"github.com/localcc/localcc/internal/brute"
)

func TestErrorsMatchTheDefinition(t *testing.T) {
	for seed, rng := range brute.Seeded(500) {
		n := rng.IntN(12)
		g := brute.Any(rng, n)
		labels := make([]int32, n)
		for v := range labels {
			labels[v] = rng.Int32N(int32(min(n, 4)))
		}
		distances := make([]float64, n*n)
		for i := range distances {
			if labels[i/n] != labels[i%n] {
				distances[i] = 1
			}
		}
		x, err := graph.NewMetric(t.Context(), n, distances)
		if err != nil {
			t.Fatal(err)
		}
		want := brute.Errors(g, labels)
		whole, fractional := g.Errors(labels), g.FractionalErrors(x)
		if !floats.EqualApprox(whole, want, 1e-12) || !floats.EqualApprox(fractional, want, 1e-12) {
			t.Fatalf("seed %d: got %v and %v, want %v", seed, whole, fractional, want)
		}
		if all := floats.Sum(want) + floats.Sum(g.Agreements(want)); math.Abs(all-2*g.TotalWeight()) > 1e-9 {
			t.Fatalf("seed %d: errors and agreements add up to %v, want %v", seed, all, 2*g.TotalWeight())
		}
		g.Links().Enforce(labels)
		split := g.Components(labels).Of
		if !brute.Linked(g, labels) || !brute.Linked(g, split) {
			t.Fatalf("seed %d: links broken by %v or %v", seed, labels, split)
		}
		for v, e := range g.Errors(split) {
			if !brute.AtMost(e, g.Errors(labels)[v]) {
				t.Fatalf("seed %d: splitting along components raised the error of %d", seed, v)
			}
		}
	}
}

func TestARecountOfTheChangedClustersIsAFullRecount(t *testing.T) {
	for seed, rng := range brute.Seeded(2000) {
		n := 1 + rng.IntN(12)
		g := brute.Any(rng, n)
		earlier := brute.Labels(rng, n)
		labels := graph.Compact(earlier)
		for range rng.IntN(4) {
			labels[rng.IntN(n)] = rng.Int32N(int32(n))
		}
		if got, want := g.ErrorsAfter(labels, earlier, g.Errors(earlier)), g.Errors(labels); !slices.Equal(got, want) {
			t.Fatalf("seed %d: from %v to %v got %v, want %v", seed, earlier, labels, got, want)
		}
	}
}

func TestSizesMultiplyUnlistedPairsAndNothingCancels(t *testing.T) {
	// 0-1-2 is a path, and 3 is listed with all of them.
	g := brute.BuildSized(graph.Square(4), 0.5, []float64{3e-9, 0.1, 2, 1e12}, func(u, v int) float64 {
		if v == 3 || v == u+1 {
			return 1
		}
		return 0
	})
	if w := g.Weight(0, 2); w != -3e-9 {
		t.Errorf("the unlisted pair weighs %v", w)
	}
	got := g.Errors(make([]int32, 4))
	if math.Abs(got[0]/3e-9-1) > 1e-12 || math.Abs(got[2]/3e-9-1) > 1e-9 || got[1] != 0 || got[3] != 0 {
		t.Errorf("got %v", got)
	}
	unlisted := func(int, int) float64 { return 0 }
	if brute.BuildSized(graph.Square(2), 1, []float64{0, 2}, unlisted).HasNegative() {
		t.Error("a pair with a vertex of size 0 wants to be apart")
	}
	if grain := brute.BuildSized(graph.Square(3), 3, []float64{0.5, 1.5, 2}, unlisted).Grain(); grain != 0.25 {
		t.Errorf("the grain is %v", grain)
	}
}

func TestSymmetrize(t *testing.T) {
	matrix := graph.Dense(graph.Square(3), []float64{9, 4, 0, 2, 9, 0, 6, 0, math.NaN()})
	list := graph.List(graph.Square(3), []int32{0, 1, 2}, []int32{1, 0, 0}, []float64{4, 2, 6})
	for _, c := range []struct {
		in   graph.Entries
		rule graph.Symmetrize
		want [2]float64
	}{
		{matrix, graph.Sum, [2]float64{6, 6}}, {matrix, graph.Mean, [2]float64{3, 3}},
		{matrix, graph.Max, [2]float64{4, 6}}, {matrix, graph.Min, [2]float64{2, -1}},
		{list, graph.Mean, [2]float64{3, 6}}, {list, graph.Min, [2]float64{2, 6}},
	} {
		g, err := graph.Build(t.Context(), c.in, graph.Options{Symmetrize: c.rule})
		if err != nil || [2]float64{g.Weight(0, 1), g.Weight(0, 2)} != c.want {
			t.Errorf("rule %d: error %v, or the weights are not %v", c.rule, err, c.want)
		}
	}
}

func TestBuildNamesTheFault(t *testing.T) {
	two := graph.Square(2)
	for want, in := range map[string]graph.Entries{
		"entry (0, 1) is 1 but entry (1, 0) is 2": graph.Dense(two, []float64{0, 1, 2, 0}),
		"(1, 0) is +Inf":          graph.Dense(two, []float64{0, 1, math.Inf(1), 0}),
		"different weights":       graph.List(two, []int32{0, 0}, []int32{1, 1}, []float64{1, 2}),
		"(0, 2) is out of range":  graph.List(two, []int32{0}, []int32{2}, nil),
		"sorted and not repeated": graph.CSR(two, []int64{0, 2, 2}, []int32{1, 1}, nil),
		"offsets must ascend":     graph.CSR(two, []int64{0, 7, 1}, []int32{1}, nil),
		"scale them down":         graph.List(two, []int32{0}, []int32{1}, []float64{1e308}),
		"must be square":          graph.Dense(graph.Shape{Rows: 1, Columns: 2}, []float64{0, 1}),
	} {
		_, err := graph.Build(t.Context(), in, graph.Options{})
		if !errors.Is(err, fault.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestContradictionNamesTheChain(t *testing.T) {
	g := brute.Build(graph.Square(5), 1, func(int, int) float64 { return 0 })
	_, err := g.WithLinks([]graph.Pair{{3, 4}, {1, 2}, {1, 0}}, []graph.Pair{{0, 2}})
	if err == nil || !strings.Contains(err.Error(), "cannot_link (0, 2) contradicts must_link (0, 1), (1, 2);") {
		t.Error(err)
	}
}

func TestGrain(t *testing.T) {
	for _, c := range []struct {
		values []float64
		want   float64
	}{
		{[]float64{2, -6}, 2},
		{[]float64{1.5, 0}, 0.5},
		{[]float64{0.1}, 0},
		{[]float64{1, 1e300}, 0},
	} {
		if got := graph.Grain(c.values); got != c.want {
			t.Errorf("%v: got %v, want %v", c.values, got, c.want)
		}
	}
}
