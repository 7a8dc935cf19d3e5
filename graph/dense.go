package graph

import (
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/vector"
)

// A graph whose unlisted pairs weigh nothing is held as a matrix if at least half of its pairs weigh something,
// which takes about as much memory as lists would. The choice does not depend on the form of the input, so neither
// does a result. Below leastDense vertices a matrix gains nothing.
const leastDense = 128

func wantsMatrix(shape Shape, weighing int) bool {
	return shape.Vertices() >= leastDense && weighing > 0 && 2*weighing >= shape.pairs()
}

// pairs counts those that can weigh something.
func (s Shape) pairs() int {
	if s.Bipartite {
		return s.Rows * s.Columns
	}
	return s.Rows * (s.Rows - 1) / 2
}

// Shape gives the graph's vertices.
func (g *Graph) Shape() Shape {
	if g.bipartite {
		return Shape{Rows: g.rows, Columns: g.N() - g.rows, Bipartite: true}
	}
	return Square(g.N())
}

// Dense reports whether the graph is held as a matrix. Neighbors then returns all vertices of the
// facing side, with weights of 0 among them: in a graph with one side, also for the vertex itself.
func (g *Graph) Dense() bool { return g.dense }

// newMatrix returns a dense graph whose weights are all 0. The vertices share their lists of neighbours.
// It keeps its weights in storage, which must be all 0, if that is long enough.
func newMatrix(shape Shape, storage []float64) *Graph {
	n := shape.Vertices()
	g := &Graph{
		rows: shape.Rows, bipartite: shape.Bipartite, dense: true, adjacent: Singletons(n), start: make([]int, n+1), first: make([]int, n),
	}
	for v := range n {
		length := shape.Rows
		if g.Facing(int32(v)) == 1 {
			g.first[v], length = shape.Rows, shape.Columns
		}
		g.start[v+1] = g.start[v] + length
	}
	if len(storage) < g.start[n] {
		storage = make([]float64, g.start[n])
	}
	g.weight = storage[:g.start[n]]
	return g
}

// entry is the place of the pair {v, u} in v's row.
func (g *Graph) entry(v, u int32) *float64 { return &g.weight[g.start[v]+int(u)-g.first[v]] }

// AsMatrix returns a Dense graph with the same weight on every pair.
func (g *Graph) AsMatrix() *Graph {
	if g.dense {
		return g
	}
	m := newMatrix(g.Shape(), nil)
	m.fixed, m.links = g.fixed, g.links
	for v := range int32(g.N()) {
		all, row := m.Neighbors(v)
		for i := 0; i < len(all) && g.missing > 0; i++ {
			row[i] = g.Unlisted(v, all[i])
		}
		neighbors, weights := g.Neighbors(v)
		for i, u := range neighbors {
			*m.entry(v, u) = weights[i]
		}
	}
	return m.finish()
}

// AsLists returns the graph as one that is not Dense. A matrix's pairs of weight 0 are left out.
func (g *Graph) AsLists() *Graph {
	if !g.dense {
		return g
	}
	return g.induceLists(Singletons(g.N()), false)
}

// held returns the graph in the form that suits it.
func (g *Graph) held() *Graph {
	if g.missing > 0 || !wantsMatrix(g.Shape(), g.Pairs()) || !wantsMatrix(g.Shape(), g.weighingPairs()) {
		return g
	}
	return g.AsMatrix()
}

func (g *Graph) weighingPairs() int {
	if g.weight == nil {
		return len(g.adjacent) / 2
	}
	return countNonzero(g.weight) / 2
}

func countNonzero(values []float64) (count int) {
	for _, w := range values {
		if math.Float64bits(w)<<1 != 0 {
			count++
		}
	}
	return count
}

// finishMatrix is finish for a Dense graph.
func (g *Graph) finishMatrix() *Graph {
	g.surplus, g.positive, g.repelling = g.weight, make([]float64, g.N()), make([]float64, g.N())
	oneCluster, ends := make([]int32, g.N()), 0
	for v := range int32(g.N()) {
		_, row := g.Neighbors(v)
		g.positive[v], g.repelling[v] = g.Fixed(v)+vector.Violated(row, oneCluster, 1), vector.Violated(row, oneCluster, 0)
		g.negative, ends = g.negative || g.repelling[v] > 0, ends+countNonzero(row)
	}
	g.pairs, g.grain = ends/2, Grain(g.weight, g.fixed)
	return g
}

func (g *Graph) matrixErrors(labels []int32) []float64 {
	errs := make([]float64, g.N())
	for v := range int32(g.N()) {
		_, row := g.Neighbors(v)
		errs[v] = g.Fixed(v) + vector.Violated(row, labels[g.first[v]:], labels[v])
	}
	return errs
}

// matrixLabelled is Labelled for a Dense graph.
func (g *Graph) matrixLabelled() bool {
	return g.fixed == nil && g.unlistedPairs() == 0 && !slices.ContainsFunc(g.weight, func(w float64) bool { return w != 0 && math.Abs(w) != 1 })
}

// induceMatrix is induce for a part of a Dense graph that is large enough to stay one.
func (g *Graph) induceMatrix(vertices []int32, keepCut bool) *Graph {
	rows, _ := slices.BinarySearch(vertices, int32(g.rows))
	shape := Square(len(vertices))
	if g.bipartite {
		shape = Shape{Rows: rows, Columns: len(vertices) - rows, Bipartite: true}
	}
	sub, position := newMatrix(shape, nil), Positions(g.N(), vertices)
	sub.fixed, sub.links = Gather(g.fixed, vertices), g.links.restrict(vertices, position)
	for k, v := range vertices {
		others, row := sub.Neighbors(int32(k))
		for i, other := range others {
			row[i] = *g.entry(v, vertices[other])
		}
		if neighbors, weights := g.Neighbors(v); keepCut {
			for i, u := range neighbors {
				if weights[i] > 0 && position(u) < 0 {
					sub.addFixed(k, len(vertices), weights[i])
				}
			}
		}
	}
	return sub.finish()
}
