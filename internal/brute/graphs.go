package brute

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/localcc/localcc/graph"
)

// Build returns the graph that lists each pair (row, column) to which weight gives a nonzero weight.
func Build(shape graph.Shape, missing float64, weight func(row, column int) float64) *graph.Graph {
	return BuildSized(shape, missing, nil, weight)
}

// BuildSized is Build with the vertices' sizes.
func BuildSized(
	shape graph.Shape, missing float64, sizes []float64, weight func(row, column int) float64,
) *graph.Graph {
	values := make([]float64, shape.Rows*shape.Columns)
	for i := range values {
		if row, column := i/shape.Columns, i%shape.Columns; shape.Bipartite || row < column {
			values[i] = weight(row, column)
		}
	}
	return mustBuild(graph.Dense(shape, values), graph.Options{Missing: &missing, Sizes: sizes})
}

func mustBuild(entries graph.Entries, opts graph.Options) *graph.Graph {
	g, err := graph.Build(context.Background(), entries, opts)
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
	clusters := 1 + rng.IntN(4)
	noise := Pick(rng, 0.05, 0.15, 0.3, 0.5)
	hub := rng.IntN(2*shape.Rows + 1) // out of range half of the time
	return Build(shape, 1, func(u, v int) float64 {
		positive := u%clusters == v%clusters || u == hub || v == hub
		flipped := rng.Float64() < noise
		if positive != flipped {
			return 1
		}
		return 0
	})
}

// Any returns a graph on n vertices that may have any feature: sides, weights, sizes, links, or the form of a matrix.
func Any(rng *rand.Rand, n int) *graph.Graph {
	shape := Shape(rng, n, rng.IntN(3) == 0)
	density := 0.3 + 0.6*rng.Float64()
	weight := Pick(rng,
		func() float64 { return 1 },
		func() float64 { return Pick(rng, 1.0, 1, -1) },
		func() float64 { return float64(rng.IntN(8) - 2) },
		func() float64 { return 3*rng.Float64() - 1 },
	)
	missing := Pick(rng, 0, 0.25, 0.3, 1, 1)
	sizes := Pick(rng, nil, Weights(rng, n))
	g := BuildSized(shape, missing, sizes, func(int, int) float64 {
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
		linked, err := g.WithLinks(pairs(), pairs())
		if err == nil {
			return linked
		}
	}
	return g
}

// Wide returns a graph whose weights are so far apart that sums of them lose terms.
func Wide(rng *rand.Rand, n int) *graph.Graph {
	usual := Pick(rng, 1, 1e-290, 1e-20, 1e250)
	rare := Pick(rng, 1, 1e-17, 1e9, 1e15, 1e290)
	draw := func() float64 {
		scale := usual
		if rng.IntN(7) == 6 {
			scale = rare
		}
		return scale * Pick(rng, 1, 2, 3, 0.1)
	}
	var sizes []float64
	if unusual := Pick(rng, 1, 1, 1e-9, 1e6); unusual != 1 {
		for range n {
			sizes = append(sizes, Pick(rng, 1, 0.3, 3*unusual, unusual))
		}
	}
	shape := Shape(rng, n, rng.IntN(3) == 0)
	missing := Pick(rng, 0, 1, draw(), rare)
	return BuildSized(shape, missing, sizes, func(int, int) float64 { return Pick(rng, 0, 1.0, 1, 1, 1, -1) * draw() })
}

// Billions returns a graph of integers near 1e9, whose clusterings differ in the last digits.
func Billions(rng *rand.Rand, n int) *graph.Graph {
	return Build(Shape(rng, n, rng.IntN(3) == 0), Pick(rng, 0, 1e9), func(int, int) float64 {
		return Pick(rng, 0, 1.0, 1, 1, -1, -1) * (1e9 + float64(rng.IntN(4)))
	})
}

// Union returns the disjoint union of graphs that are not bipartite, with the first one's missing and no links.
// The vertices are dealt out at random: vertex v of graph k becomes vertices[k][v].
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
			for i, u := range neighbors {
				sources = append(sources, vertices[k][v])
				targets = append(targets, vertices[k][u])
				weights = append(weights, listed[i])
			}
		}
	}
	entries := graph.List(graph.Square(len(owners)), sources, targets, weights)
	return mustBuild(entries, graph.Options{Missing: new(graphs[0].Missing())}), vertices
}
