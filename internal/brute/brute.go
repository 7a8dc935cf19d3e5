// Package brute is for tests: small random problems, and their optima by trying
// every partition with the errors counted from the definition.
package brute

import (
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/objective"
)

// Seeded yields a generator for each of the seeds 0..count-1.
func Seeded(count int) iter.Seq2[int, *rand.Rand] {
	return func(yield func(int, *rand.Rand) bool) {
		for seed := 0; seed < count && yield(seed, rand.New(rand.NewPCG(uint64(seed), 1))); seed++ {
		}
	}
}

// Count is n, or a tenth of it under -short, as with the slow race detector.
func Count(n int) int {
	if testing.Short() {
		return (n + 9) / 10
	}
	return n
}

// Pick returns one of the options.
func Pick[T any](rng *rand.Rand, options ...T) T { return options[rng.IntN(len(options))] }

// Build lists the pairs (row, column) that have a nonzero weight.
func Build(shape graph.Shape, missing float64, weight func(row, column int) float64) *graph.Graph {
	return BuildSized(shape, missing, nil, weight)
}

// BuildSized is Build with the vertices' sizes.
func BuildSized(shape graph.Shape, missing float64, sizes []float64, weight func(row, column int) float64) *graph.Graph {
	values := make([]float64, shape.Rows*shape.Columns)
	for i := range values {
		if row, column := i/shape.Columns, i%shape.Columns; shape.Bipartite || row < column {
			values[i] = weight(row, column)
		}
	}
	g, err := graph.Build(context.Background(), graph.Dense(shape, values), graph.Options{Missing: &missing, Sizes: sizes})
	if err != nil {
		panic(err)
	}
	return g
}

// Shape returns a shape of n vertices.
func Shape(rng *rand.Rand, n int, bipartite bool) graph.Shape {
	if !bipartite || n < 2 {
		return graph.Square(n)
	}
	rows := 1 + rng.IntN(n-1)
	return graph.Shape{Rows: rows, Columns: n - rows, Bipartite: true}
}

// Unit returns a labelled complete graph: noisy planted clusters, often with a hub.
func Unit(rng *rand.Rand, shape graph.Shape) *graph.Graph {
	k, noise, hub := 1+rng.IntN(4), Pick(rng, 0.05, 0.15, 0.3, 0.5), rng.IntN(2*shape.Rows+1)
	return Build(shape, 1, func(u, v int) float64 {
		if (u%k == v%k || u == hub || v == hub) != (rng.Float64() < noise) {
			return 1
		}
		return 0
	})
}

// Any returns a graph on n vertices from the whole model, links included, as lists or as a matrix.
func Any(rng *rand.Rand, n int) *graph.Graph {
	shape, density := Shape(rng, n, rng.IntN(3) == 0), 0.3+0.6*rng.Float64()
	weight := Pick(rng,
		func() float64 { return 1 },
		func() float64 { return Pick(rng, 1.0, 1, -1) },
		func() float64 { return float64(rng.IntN(8) - 2) },
		func() float64 { return 3*rng.Float64() - 1 },
	)
	g := BuildSized(shape, Pick(rng, 0, 0.25, 0.3, 1, 1), Pick(rng, nil, Weights(rng, n)), func(int, int) float64 {
		if rng.Float64() < density {
			return weight()
		}
		return 0
	})
	if rng.IntN(5) == 0 {
		g = g.AsMatrix()
	}
	pairs := func() (pairs []graph.Pair) {
		for range rng.IntN(3) {
			pairs = append(pairs, graph.Pair{rng.Int32N(int32(n)), rng.Int32N(int32(n))})
		}
		return pairs
	}
	if n > 0 && rng.IntN(3) == 0 {
		if linked, err := g.WithLinks(pairs(), pairs()); err == nil {
			return linked
		}
	}
	return g
}

// Wide returns a graph whose weights are so far apart that sums of them lose terms.
func Wide(rng *rand.Rand, n int) *graph.Graph {
	scales := []float64{Pick(rng, 1, 1e-290, 1e-20, 1e250), Pick(rng, 1, 1e-17, 1e9, 1e15, 1e290)}
	draw := func() float64 { return scales[rng.IntN(7)/6] * Pick(rng, 1, 2, 3, 0.1) }
	var sizes []float64
	if large := Pick(rng, 1, 1, 1e-9, 1e6); large != 1 {
		for range n {
			sizes = append(sizes, Pick(rng, 1, 0.3, 3*large, large))
		}
	}
	return BuildSized(Shape(rng, n, rng.IntN(3) == 0), Pick(rng, 0, 1, draw(), scales[1]), sizes, func(int, int) float64 {
		return Pick(rng, 0, 1.0, 1, 1, 1, -1) * draw()
	})
}

// Billions returns a graph of integers near 1e9, whose clusterings differ in the last digits.
func Billions(rng *rand.Rand, n int) *graph.Graph {
	return Build(Shape(rng, n, rng.IntN(3) == 0), Pick(rng, 0, 1e9), func(int, int) float64 {
		return Pick(rng, 0, 1.0, 1, 1, -1, -1) * (1e9 + float64(rng.IntN(4)))
	})
}

// Union returns the disjoint union of graphs that are not bipartite, with the
// first one's missing and no links. Their vertices are dealt out at random.
func Union(rng *rand.Rand, graphs ...*graph.Graph) (union *graph.Graph, vertices [][]int32) {
	var owners []int
	for k, g := range graphs {
		owners = append(owners, slices.Repeat([]int{k}, g.N())...)
	}
	rng.Shuffle(len(owners), func(i, j int) { owners[i], owners[j] = owners[j], owners[i] })
	vertices = make([][]int32, len(graphs))
	for v, k := range owners {
		vertices[k] = append(vertices[k], int32(v))
	}
	var sources, targets []int32
	var weights []float64
	for k, g := range graphs {
		for v := range int32(g.N()) {
			neighbors, listed := g.Neighbors(v)
			sources = append(sources, slices.Repeat(vertices[k][v:v+1], len(neighbors))...)
			targets, weights = append(targets, graph.Gather(vertices[k], neighbors)...), append(weights, listed...)
		}
	}
	entries := graph.List(graph.Square(len(owners)), sources, targets, weights)
	union, err := graph.Build(context.Background(), entries, graph.Options{Missing: new(graphs[0].Missing())})
	if err != nil {
		panic(err)
	}
	return union, vertices
}

// Spec returns an objective of any kind.
func Spec(rng *rand.Rand) objective.Spec {
	return Pick(rng,
		objective.Spec{}, objective.Spec{}, objective.Spec{Kind: objective.Total},
		objective.Spec{Kind: objective.Norm, P: Pick(rng, 1.5, 2, 3, 400)},
		objective.Spec{Kind: objective.TopK, K: 2 + rng.IntN(3)},
		objective.Spec{Kind: objective.Convex, Func: Quadratic},
	)
}

// Separable returns an objective that BySubsets can solve.
func Separable(rng *rand.Rand) objective.Spec {
	return Pick(rng, objective.Spec{}, objective.Spec{}, objective.Spec{Kind: objective.Total}, objective.Spec{Kind: objective.Norm, P: 2})
}

// Quadratic is a convex function that is neither a norm nor 0 at 0.
func Quadratic(errs, subgradient []float64) (float64, error) {
	value := 1.0
	for v, e := range errs {
		value += e * (e + float64(v%2))
		if subgradient != nil {
			subgradient[v] = 2*e + float64(v%2)
		}
	}
	return value, nil
}

// Weights returns n vertex weights: all 1, a few halves, or real.
func Weights(rng *rand.Rand, n int) []float64 {
	weights := slices.Repeat([]float64{1}, n)
	draw := Pick(rng, nil, nil, func() float64 { return float64(rng.IntN(5)) / 2 }, rng.ExpFloat64)
	for v := 0; v < n && draw != nil; v++ {
		weights[v] = draw()
	}
	return weights
}

// Errors counts the errors of labels pair by pair.
func Errors(g *graph.Graph, labels []int32) []float64 {
	errs := make([]float64, g.N())
	for u := range int32(g.N()) {
		errs[u] = g.Fixed(u)
		for v := range int32(g.N()) {
			if w := g.Weight(u, v); (w > 0) != (labels[u] == labels[v]) {
				errs[u] += math.Abs(w)
			}
		}
	}
	return errs
}

// Linked reports whether labels respect g's links.
func Linked(g *graph.Graph, labels []int32) bool {
	together := func(pair graph.Pair) bool { return labels[pair[0]] == labels[pair[1]] }
	apart := func(pair graph.Pair) bool { return !together(pair) }
	l := g.Links()
	return l == nil || !slices.ContainsFunc(l.Must, apart) && !slices.ContainsFunc(l.Cannot, together)
}

// AtMost reports a <= b, up to the rounding error of a sum.
func AtMost(a, b float64) bool { return a <= b+1e-11*math.Abs(b) }
