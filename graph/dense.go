package graph

import (
	"math"

	"github.com/localcc/localcc/internal/base/memory"
)

// leastDense is the number of vertices below which a matrix gains nothing.
const leastDense = 128

// wantsMatrix reports whether to hold a graph as a matrix, given that its unlisted pairs weigh nothing and that so
// many pairs weigh something. From half of all pairs on, lists would take about as much memory. The choice does
// not depend on the form of the input, so neither does a result.
func wantsMatrix(shape Shape, nonzeroPairs int) bool {
	return shape.Vertices() >= leastDense && nonzeroPairs > 0 && 2*nonzeroPairs >= shape.pairs()
}

// Dense reports whether the graph is held as a matrix. Neighbors then returns all vertices of the
// facing side, with weights of 0 among them: in a graph with one side, also for the vertex itself.
func (g *Graph) Dense() bool { return g.dense }

// newMatrix returns an unfinished Dense graph whose weights are all 0.
// It keeps its weights in storage, which must be all 0, if that is long enough.
func newMatrix(shape Shape, storage []float64) *Graph {
	n := shape.Vertices()
	g := &Graph{
		rows:      shape.Rows,
		bipartite: shape.Bipartite,
		dense:     true,
		start:     make([]int, n+1),
		first:     make([]int, n),
		adjacent:  Singletons(n),
	}
	for v := range n {
		length := shape.Rows
		if g.Facing(int32(v)) == 1 {
			g.first[v] = shape.Rows
			length = shape.Columns
		}
		g.start[v+1] = g.start[v] + length
	}
	if len(storage) < g.start[n] {
		storage = memory.Make[float64](g.start[n])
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
	m.fixed = g.fixed
	m.links = g.links
	m.team = g.team
	for v := range int32(g.N()) {
		if g.missing > 0 {
			facing, row := m.Neighbors(v)
			for i, u := range facing {
				row[i] = g.Unlisted(v, u)
			}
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

// inBestForm returns the graph as a matrix if that suits it, and otherwise as it is.
func (g *Graph) inBestForm() *Graph {
	// The listed pairs are known, so they rule most graphs out before the nonzero ones are counted.
	if g.missing > 0 || !wantsMatrix(g.Shape(), g.Pairs()) {
		return g
	}
	if g.weight != nil && !wantsMatrix(g.Shape(), countNonzero(g.weight)/2) {
		return g
	}
	return g.AsMatrix()
}

func countNonzero(values []float64) (count int) {
	for _, w := range values {
		if math.Float64bits(w)<<1 != 0 { // unlike w != 0, this compiles without a branch
			count++
		}
	}
	return count
}
