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

// drawMatrix returns a matrix that is symmetric, nearly so, a triangle or none of those. A few entries may be spoilt.
func drawMatrix(rng *rand.Rand, shape graph.Shape) []float64 {
	n := shape.Columns
	values := make([]float64, shape.Rows*n)
	zeros := brute.Pick(rng, 0, 0, 0.2, 0.6)
	lowest := brute.Pick(rng, -1.0, -1, 0)
	form := rng.IntN(6)
	for i := range values {
		if rng.Float64() >= zeros {
			values[i] = lowest + math.Round(rng.Float64()*200)/100
		}
		if u, v := i/n, i%n; v < u && !shape.Bipartite {
			mirror := values[v*n+u]
			values[i] = []float64{mirror, mirror, mirror, mirror * (1 + 1e-9), 0, values[i]}[form]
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
			Symmetrize: graph.Symmetrize(rng.IntN(2) * rng.IntN(5)),
			Threshold:  brute.Pick(rng, nil, new(0.5)),
			SignsOnly:  rng.IntN(5) == 0,
			Missing:    brute.Pick(rng, nil, nil, new(0.0), new(1.0)),
			OmitNaN:    rng.IntN(3) > 0,
		}
		opts.Distances = opts.Threshold != nil && rng.IntN(3) == 0
		var sources, targets []int32
		for i := range values {
			sources = append(sources, int32(i/shape.Columns))
			targets = append(targets, int32(i%shape.Columns))
		}
		listed := graph.List(shape, sources, targets, values)
		listed.Matrix = true
		want, wantErr := graph.Build(t.Context(), listed, opts)
		got, err := graph.Build(t.Context(), graph.Dense(shape, values), opts)
		if fmt.Sprint(err) != fmt.Sprint(wantErr) {
			t.Fatalf("seed %d: got the error %v, want %v", seed, err, wantErr)
		}
		if err != nil {
			continue
		}
		if got.Dense() != want.Dense() || got.Missing() != want.Missing() ||
			got.Pairs() != want.Pairs() || got.HasNegative() != want.HasNegative() {
			t.Fatalf("seed %d: the graphs are of different kinds", seed)
		}
		for v := range int32(got.N()) {
			_, a := got.Neighbors(v)
			_, b := want.Neighbors(v)
			if !slices.Equal(a, b) {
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
		matrix := lists.AsMatrix()
		vertices := graph.Singletons(lists.N())
		if lists.Links() == nil {
			vertices = slices.DeleteFunc(vertices, func(int32) bool { return rng.IntN(10) == 0 })
		}
		for _, pair := range [][2]*graph.Graph{
			{lists, matrix},
			{lists, matrix.AsLists()},
			{lists.Subgraph(vertices), matrix.Subgraph(vertices)},
			{lists.Cut(vertices), matrix.Cut(vertices)},
		} {
			want, got := pair[0], pair[1]
			labels := brute.Labels(rng, want.N())
			errs := brute.Errors(want, labels)
			if !floats.EqualApprox(got.Errors(labels), errs, 1e-9) {
				t.Fatalf("seed %d: the matrix has other errors", seed)
			}
			if !floats.EqualApprox(got.Agreements(errs), want.Agreements(errs), 1e-9) {
				t.Fatalf("seed %d: the matrix has other agreements", seed)
			}
			if math.Abs(got.TotalWeight()-want.TotalWeight()) > 1e-6 || got.HasNegative() != want.HasNegative() {
				t.Fatalf("seed %d: the matrix has other weights", seed)
			}
		}
	}
}
