package graph_test

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/parallel"
	"github.com/localcc/localcc/internal/brute"
)

// symmetric is a CSR matrix that is large enough to be read in many parts.
type symmetric struct {
	offsets []int64
	indices []int32
	weights []float64
	shape   graph.Shape
}

func drawSymmetric(rng *rand.Rand, diagonal bool) symmetric {
	g := brute.Planted(500, 10, 10_000)
	m := symmetric{offsets: []int64{0}, shape: g.Shape()}
	salt := rng.Int32N(100)
	for u := range int32(g.N()) {
		neighbors, _ := g.Neighbors(u)
		if diagonal {
			neighbors = slices.Sorted(slices.Values(append(slices.Clone(neighbors), u)))
		}
		for _, v := range neighbors {
			m.indices = append(m.indices, v)
			m.weights = append(m.weights, float64(2+((u^v)+salt)%5))
		}
		m.offsets = append(m.offsets, int64(len(m.indices)))
	}
	return m
}

// list has each entry of the matrix, in random order.
func (m symmetric) list(rng *rand.Rand) graph.Entries {
	var rows []int32
	for u := range m.shape.Rows {
		rows = append(rows, slices.Repeat([]int32{int32(u)}, int(m.offsets[u+1]-m.offsets[u]))...)
	}
	order := graph.Singletons(len(rows))
	rng.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	rows, columns := graph.Gather(rows, order), graph.Gather(m.indices, order)
	return graph.List(m.shape, rows, columns, graph.Gather(m.weights, order))
}

func converted[T graph.Number](values []float64) (others []T) {
	for _, x := range values {
		others = append(others, T(x))
	}
	return others
}

func TestALargeGraphIsTheSameFromAnyFormTypeAndThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for seed, rng := range brute.Seeded(4) {
		m := drawSymmetric(rng, seed%2 == 0)
		opts := graph.Options{Workers: 1, Symmetrize: brute.Pick(rng, graph.Strict, graph.Sum, graph.Max)}
		if seed >= 2 {
			opts.Threshold = new(3.0)
		}
		want, err := graph.Build(t.Context(), m.list(rng), opts)
		if err != nil {
			t.Fatal(err)
		}
		opts.Workers, opts.Borrow = 4, true
		for form, entries := range []graph.Entries{
			m.list(rng),
			graph.CSR(m.shape, m.offsets, m.indices, m.weights),
			graph.CSROf(m.shape, m.offsets, m.indices, converted[float32](m.weights)),
			graph.CSROf(m.shape, m.offsets, m.indices, converted[int32](m.weights)),
		} {
			got, err := graph.Build(t.Context(), entries, opts)
			if err != nil || got.Grain() != want.Grain() || got.TotalWeight() != want.TotalWeight() {
				t.Fatalf("seed %d, form %d: another graph, or %v", seed, form, err)
			}
			for v := range int32(want.N()) {
				a, x := got.Neighbors(v)
				b, y := want.Neighbors(v)
				if !slices.Equal(a, b) || !slices.Equal(x, y) {
					t.Fatalf("seed %d, form %d: vertex %d has %v with %v, not %v with %v", seed, form, v, a, x, b, y)
				}
			}
		}
		labels, shared := brute.Labels(rng, want.N()), want.WithTeam(parallel.NewTeam(4))
		sameComponents := slices.Equal(shared.Components(labels).Of, want.Components(labels).Of)
		if !sameComponents || !slices.Equal(shared.Errors(labels), want.Errors(labels)) {
			t.Errorf("seed %d: the threads changed the components or the errors", seed)
		}
	}
}

func TestOneEntryThatDiffersFromItsMirrorIsFound(t *testing.T) {
	for seed, rng := range brute.Seeded(5) {
		m := drawSymmetric(rng, false)
		m.weights[rng.IntN(len(m.weights))] = brute.Pick(rng, 0, 1, 0.5)
		_, err := graph.Build(t.Context(), graph.CSR(m.shape, m.offsets, m.indices, m.weights), graph.Options{})
		if err == nil || !strings.Contains(err.Error(), "not symmetric") {
			t.Errorf("seed %d: got %v", seed, err)
		}
	}
}

func TestOnlyABorrowingGraphSharesItsEntries(t *testing.T) {
	m := drawSymmetric(rand.New(rand.NewPCG(0, 0)), false)
	for _, borrow := range []bool{false, true} {
		entries := graph.CSR(m.shape, m.offsets, m.indices, m.weights)
		g, _ := graph.Build(t.Context(), entries, graph.Options{Borrow: borrow})
		neighbors, weights := g.Neighbors(0)
		if (&neighbors[0] == &m.indices[0]) != borrow || (&weights[0] == &m.weights[0]) != borrow {
			t.Errorf("with Borrow %v, it does the opposite", borrow)
		}
	}
}
