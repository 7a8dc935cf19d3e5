package graph_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/fault"
	"github.com/localcc/localcc/internal/brute"
)

func TestDistancesAndUnmeasuredPairsMatchTheirDefinition(t *testing.T) {
	for seed, rng := range brute.Seeded(400) {
		n := 2 + rng.IntN(7)
		oneTriangle := rng.IntN(2) == 0
		opts := graph.Options{OmitNaN: true, Missing: new(float64(rng.IntN(2))), SignsOnly: rng.IntN(4) == 0}
		if rng.IntN(3) > 0 {
			opts.Threshold = new(2.0)
			opts.Distances = rng.IntN(2) == 0
		}
		values := make([]float64, n*n)
		for u := range n {
			for v := range u {
				values[u*n+v] = []float64{0, 1, 2, 3.5, math.NaN()}[rng.IntN(5)]
				if !oneTriangle {
					values[v*n+u] = values[u*n+v]
				}
			}
		}
		g, err := graph.Build(t.Context(), graph.Dense(graph.Square(n), values), opts)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for u := range n {
			for v := range u {
				if got, want := g.Weight(int32(u), int32(v)), definedWeight(values[u*n+v], opts); got != want {
					t.Fatalf("seed %d: the entry %v weighs %v, want %v", seed, values[u*n+v], got, want)
				}
			}
		}
	}
}

func definedWeight(entry float64, opts graph.Options) float64 {
	switch {
	case math.IsNaN(entry):
		return 0
	case opts.Distances:
		entry = *opts.Threshold - entry
	case opts.Threshold != nil:
		entry -= *opts.Threshold
	case entry == 0:
		return -*opts.Missing
	}
	if opts.SignsOnly && entry != 0 {
		return math.Copysign(1, entry)
	}
	return entry
}

func TestWhatIsMeasuredOneWayStands(t *testing.T) {
	nan := math.NaN()
	masked := graph.Dense(graph.Square(3), []float64{nan, 3, -1, nan, nan, 0, nan, nan, nan})
	g, err := graph.Build(t.Context(), masked, graph.Options{OmitNaN: true, Missing: new(5.0)})
	if err != nil || g.Weight(0, 1) != 3 || g.Weight(0, 2) != -1 || g.Weight(1, 2) != -5 {
		t.Errorf("got %v, %v", g, err)
	}
	nearest := graph.CSR(graph.Square(3), []int64{0, 1, 2, 3}, []int32{1, 0, 1}, []float64{1, 1, 6})
	for _, rule := range []graph.Symmetrize{graph.Strict, graph.Min, graph.Mean} {
		opts := graph.Options{Distances: true, Threshold: new(2.0), Symmetrize: rule}
		g, err = graph.Build(t.Context(), nearest, opts)
		if err != nil || g.Weight(0, 1) != 1 || g.Weight(1, 2) != -4 {
			t.Errorf("rule %d: got %v, %v", rule, g, err)
		}
	}
}

func TestARefusalNamesTheOption(t *testing.T) {
	entries := graph.Dense(graph.Square(2), []float64{0, math.NaN(), 0, 0})
	for option, opts := range map[string]graph.Options{"nan_policy=": {}, "threshold=": {Distances: true}} {
		_, err := graph.Build(t.Context(), entries, opts)
		if !errors.Is(err, fault.ErrInvalid) || !strings.Contains(err.Error(), option) {
			t.Errorf("got %v, want advice on %s", err, option)
		}
	}
}

func TestASparseMatrixBuildsAsItsEntriesDoInAList(t *testing.T) {
	for seed, rng := range brute.Seeded(5000) {
		n := rng.IntN(6)
		values := brute.Pick(rng, []float64{1}, []float64{1, 1, 1, 2}, []float64{0, 1, -0.5, 3, math.NaN()})
		entries := map[[2]int32]float64{}
		for range n * rng.IntN(4) {
			u, v := rng.Int32N(int32(n)), rng.Int32N(int32(n))
			w := brute.Pick(rng, values...)
			entries[[2]int32{u, v}] = w
			if rng.IntN(10) > 0 {
				entries[[2]int32{v, u}] = w
			}
		}
		offsets := []int64{0}
		var rows, columns []int32
		var weights []float64
		for u := range int32(n) {
			for v := range int32(n) {
				if w, stored := entries[[2]int32{u, v}]; stored {
					rows = append(rows, u)
					columns = append(columns, v)
					weights = append(weights, w)
				}
			}
			offsets = append(offsets, int64(len(rows)))
		}
		opts := graph.Options{
			Symmetrize: brute.Pick(rng, graph.Strict, graph.Strict, graph.Sum, graph.Min),
			Threshold:  brute.Pick(rng, nil, new(1.0)),
			Missing:    brute.Pick(rng, nil, new(0.5)),
			SignsOnly:  rng.IntN(4) == 0,
			OmitNaN:    rng.IntN(2) == 0,
		}
		opts.Distances = opts.Threshold != nil && rng.IntN(2) == 0
		list := graph.List(graph.Square(n), rows, columns, weights)
		list.Matrix = true
		want, wantErr := graph.Build(t.Context(), list, opts)
		got, err := graph.Build(t.Context(), graph.CSR(graph.Square(n), offsets, columns, weights), opts)
		if fmt.Sprint(got, err) != fmt.Sprint(want, wantErr) {
			t.Fatalf("seed %d: got %v, %v; want %v, %v", seed, got, err, want, wantErr)
		}
	}
}
