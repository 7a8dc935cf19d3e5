package graph_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/brute"
)

// drawMatrix returns a matrix that is large enough to stay one: symmetric, nearly so, a triangle or none of those.
func drawMatrix(rng *rand.Rand, shape graph.Shape) []float64 {
	values, n := make([]float64, shape.Rows*shape.Columns), shape.Columns
	zeros, lowest, form := brute.Pick(rng, 0, 0, 0.2, 0.6), brute.Pick(rng, -1.0, -1, 0), rng.IntN(6)
	for i := range values {
		if rng.Float64() >= zeros {
			values[i] = lowest + math.Round(rng.Float64()*200)/100
		}
		if u, v := i/n, i%n; v < u && !shape.Bipartite {
			values[i] = []float64{values[v*n+u], values[v*n+u], values[v*n+u], values[v*n+u] * (1 + 1e-9), 0, values[i]}[form]
		}
	}
	for range brute.Pick(rng, 0, 0, 3) {
		values[rng.IntN(len(values))] = brute.Pick(rng, math.NaN(), math.NaN(), math.NaN(), 7, math.Inf(1))
	}
	return values
}

func TestAMatrixMeansWhatItsEntriesDoAsAList(t *testing.T) {
	dense := 0
	for seed, rng := range brute.Seeded(brute.Count(400)) {
		shape := brute.Shape(rng, 128+rng.IntN(40), rng.IntN(4) == 0)
		values := drawMatrix(rng, shape)
		opts := graph.Options{
			Symmetrize: graph.Symmetrize(rng.IntN(2) * rng.IntN(5)), Threshold: brute.Pick(rng, nil, new(0.5)), SignsOnly: rng.IntN(5) == 0,
			Missing: brute.Pick(rng, nil, nil, new(0.0), new(1.0)), OmitNaN: rng.IntN(3) > 0,
		}
		opts.Distances = opts.Threshold != nil && rng.IntN(3) == 0
		var sources, targets []int32
		for i := range values {
			sources, targets = append(sources, int32(i/shape.Columns)), append(targets, int32(i%shape.Columns))
		}
		listed := graph.List(shape, sources, targets, values)
		listed.Matrix = true
		want, wantErr := graph.Build(t.Context(), listed, opts)
		got, err := graph.Build(t.Context(), graph.Dense(shape, values), opts)
		if fmt.Sprint(err) != fmt.Sprint(wantErr) {
			t.Fatalf("seed %d: got the error %v, want %v", seed, err, wantErr)
		} else if err != nil {
			continue
		}
		if got.Dense() != want.Dense() || got.Missing() != want.Missing() || got.Pairs() != want.Pairs() || got.HasNegative() != want.HasNegative() {
			t.Fatalf("seed %d: the graphs are of different kinds", seed)
		}
		for v := range int32(got.N()) {
			_, a := got.Neighbors(v)
			if _, b := want.Neighbors(v); !slices.Equal(a, b) {
				t.Fatalf("seed %d: vertex %d has %v, want %v", seed, v, a, b)
			}
		}
		if got.Dense() {
			dense++
		}
	}
	if dense < brute.Count(400)/5 {
		t.Errorf("only %d graphs were dense", dense)
	}
}

func TestAMatrixAndItsPartsCountAsListsDo(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(200)) {
		lists := brute.Any(rng, brute.Pick(rng, 1, 5, 9, 150)).AsLists()
		vertices := slices.DeleteFunc(graph.Singletons(lists.N()), func(int32) bool { return lists.Links() == nil && rng.IntN(10) == 0 })
		matrix := lists.AsMatrix()
		for _, pair := range [][2]*graph.Graph{
			{lists, matrix}, {lists, matrix.AsLists()}, {lists.Subgraph(vertices), matrix.Subgraph(vertices)}, {lists.Cut(vertices), matrix.Cut(vertices)},
		} {
			want, got, labels := pair[0], pair[1], brute.Labels(rng, pair[0].N())
			errs := brute.Errors(want, labels)
			if !floats.EqualApprox(got.Errors(labels), errs, 1e-9) || !floats.EqualApprox(got.Agreements(errs), want.Agreements(errs), 1e-9) ||
				math.Abs(got.TotalWeight()-want.TotalWeight()) > 1e-6 || got.HasNegative() != want.HasNegative() {
				t.Fatalf("seed %d: the matrix counts otherwise", seed)
			}
		}
	}
}
