package graph

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/base/fault"
	"github.com/localcc/localcc/internal/base/memory"
)

// Shape gives the vertices of a graph. In a bipartite one, row i is vertex i
// and column j is vertex Rows+j; otherwise Columns must equal Rows.
type Shape struct {
	Rows, Columns int
	Bipartite     bool
}

// Square is the shape of a graph on n vertices that is not bipartite.
func Square(n int) Shape { return Shape{Rows: n, Columns: n} }

// Vertices is the number of vertices.
func (s Shape) Vertices() int {
	if s.Bipartite {
		return s.Rows + s.Columns
	}
	return s.Rows
}

// Check refuses a shape that is negative, not square or too large to index.
func (s Shape) Check() error {
	switch {
	case s.Rows < 0 || s.Columns < 0:
		return fault.Invalid("sizes must not be negative, got %d x %d", s.Rows, s.Columns)
	case !s.Bipartite && s.Rows != s.Columns:
		return fault.Invalid("the matrix must be square, got %d x %d; bicluster takes a rectangular one", s.Rows, s.Columns)
	case max(s.Rows, s.Columns) > MaxVertices || s.Vertices() > MaxVertices:
		return fault.Invalid("a graph has at most %d vertices, got %d x %d", MaxVertices, s.Rows, s.Columns)
	}
	return nil
}

// MaxVertices is the most vertices that a graph can have.
const MaxVertices = math.MaxInt32 - 1

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

const (
	// Peak bytes of building and then solving a graph, measured and rounded up.
	bytesPerVertex, bytesPerEntry = 400, 40
	// maxTotalWeight leaves headroom for every sum that a solver forms.
	maxTotalWeight = 1e306
	// pollMask spaces the checks for cancellation in linear passes.
	pollMask = 1<<14 - 1
)

// buckets holds the entries grouped by their smaller vertex.
type buckets struct {
	start  []int
	other  []uint32  // larger vertex << 1, plus 1 for an entry below the diagonal
	weight []float64 // nil when all are 1
	// oneTriangle is set when no entry lies on one side of the diagonal.
	oneTriangle bool
}

// Build makes a graph from entries. It copies what it needs, and ignores the
// diagonal.
func Build(ctx context.Context, in Entries, opts Options) (*Graph, error) {
	if err := opts.check(); err != nil {
		return nil, err
	}
	if err := in.Shape.Check(); err != nil {
		return nil, err
	}
	if g, err := buildMatrix(ctx, in, opts); g != nil || err != nil {
		return g, err
	}
	g := &Graph{rows: in.Shape.Rows, bipartite: in.Shape.Bipartite}
	copied, err := copySymmetric(ctx, in, opts, g)
	if err == nil && !copied {
		err = sortIntoPairs(ctx, in, opts, g)
	}
	if err != nil {
		return nil, err
	}
	g.missing = opts.missingFor(g.weight)
	if g, err = g.complete(opts.Sizes); err != nil || opts.Weigh != nil { // with Weigh, a pair of weight 0 still says that it was compared
		return g, err
	}
	return g.held(), nil
}

// sortIntoPairs gives g the pairs of entries in any order.
func sortIntoPairs(ctx context.Context, in Entries, opts Options, g *Graph) error {
	b, err := collect(ctx, in, opts)
	if err != nil {
		return err
	}
	if err := b.merge(ctx, in.Matrix && !in.Shape.Bipartite, opts); err != nil {
		return err
	}
	if opts.OmitNaN {
		b.settleUnmeasured(opts.missingFor(b.weight) > 0)
	}
	return b.mirror(ctx, g)
}

// Reweighted returns a graph with the same listed pairs and no links, and with other weights.
func (g *Graph) Reweighted(missing float64, sizes []float64, weigh func(u, v int32, w float64) float64) (*Graph, error) {
	if err := (Options{Missing: &missing}).check(); err != nil {
		return nil, err
	}
	g = g.AsLists()
	other := &Graph{
		rows: g.rows, bipartite: g.bipartite, start: g.start, adjacent: g.adjacent, missing: missing, weight: make([]float64, 0, len(g.adjacent)),
	}
	for v := range int32(g.N()) {
		neighbors, weights := g.Neighbors(v)
		for i, u := range neighbors {
			other.weight = append(other.weight, weigh(min(u, v), max(u, v), weights[i]))
		}
	}
	return other.complete(sizes)
}

// Blended returns a graph, which must not be Dense, with each listed weight moved to another until only a share of it is left.
func (g *Graph) Blended(share float64, other func(u, v int32, w float64) float64) *Graph {
	blended := &Graph{
		rows: g.rows, bipartite: g.bipartite, start: g.start, adjacent: g.adjacent, missing: g.missing, sizes: g.sizes, weight: make([]float64, len(g.adjacent)),
	}
	filled := make([]int, g.N())
	for v := range int32(g.N()) {
		neighbors, weights := g.Neighbors(v)
		for i := filled[v]; i < len(neighbors); i++ {
			u, w := neighbors[i], share*weights[i]+(1-share)*other(v, neighbors[i], weights[i])
			blended.weight[g.start[v]+i], blended.weight[g.start[u]+filled[u]] = w, w
			filled[u]++
		}
	}
	return blended.finish()
}

// complete adds the sizes to a graph that has its pairs, and checks that no sum can overflow.
func (g *Graph) complete(sizes []float64) (*Graph, error) {
	if err := g.setSizes(sizes); err != nil {
		return nil, err
	}
	if total := g.finish().TotalWeight(); total > maxTotalWeight || math.IsNaN(total) {
		return nil, fault.Invalid("the weights add up to %g, over the limit of %g; scale them down", total, maxTotalWeight)
	}
	return g, nil
}

// TotalWeight is the absolute weight of all pairs, listed or not.
func (g *Graph) TotalWeight() float64 {
	if g.dense {
		return floats.Sum(g.positive)/2 - floats.Sum(g.fixed)/2 + floats.Sum(g.repelling)/2
	}
	total := g.missing * float64(g.unlistedPairs())
	if g.sizes != nil {
		total = floats.Sum(g.allUnlisted()) / 2
	}
	if g.weight == nil {
		return total + float64(g.Pairs())
	}
	for _, w := range g.weight {
		total += math.Abs(w) / 2
	}
	return total
}

// afford checks that so many vertices fit in memory, with so many bytes for their pairs.
func afford(opts Options, vertices int, pairBytes float64) error {
	return memory.Limit(opts.MemoryLimit).Check(float64(vertices)*bytesPerVertex+pairBytes,
		fmt.Sprintf("a graph of %d vertices and its pairs", vertices), "split it into its components")
}

func collect(ctx context.Context, in Entries, opts Options) (*buckets, error) {
	n, count := in.Shape.Vertices(), 0
	if err := afford(opts, n, 0); err != nil {
		return nil, err
	}
	b := &buckets{start: make([]int, n+2)}
	allOnes, above, below := opts.keepsOnes(), false, false
	err := in.each(ctx, opts, func(u, v int32, w float64) {
		b.start[min(u, v)+2]++
		count++
		allOnes = allOnes && w == 1
		above, below = above || w != 0 && u < v, below || w != 0 && u > v
	})
	if err != nil {
		return nil, err
	}
	if err := afford(opts, n, float64(count)*bytesPerEntry); err != nil {
		return nil, err
	}
	for v := range n {
		b.start[v+2] += b.start[v+1]
	}
	b.oneTriangle = !above || !below
	b.other = make([]uint32, count)
	if !allOnes {
		b.weight = make([]float64, count)
	}
	err = in.each(ctx, opts, func(u, v int32, w float64) {
		at := &b.start[min(u, v)+1]
		b.other[*at] = uint32(max(u, v)) << 1
		if u > v {
			b.other[*at]++
		}
		if !allOnes {
			b.weight[*at] = w
		}
		*at++
	})
	b.start = b.start[:n+1]
	return b, err
}

// mirroredStarts returns where each vertex's list starts, one place to the right, so that filling the lists moves them into place.
func (b *buckets) mirroredStarts() []int {
	n := len(b.start) - 1
	start := make([]int, n+2)
	for u := range n {
		start[u+2] += b.start[u+1] - b.start[u]
	}
	for _, v := range b.other {
		start[v+2]++
	}
	for v := range n {
		start[v+2] += start[v+1]
	}
	return start
}

// mirror lists each merged pair at both of its vertices.
func (b *buckets) mirror(ctx context.Context, g *Graph) error {
	n, start := len(b.start)-1, b.mirroredStarts()
	g.adjacent = make([]int32, 2*len(b.other))
	if slices.ContainsFunc(b.weight, func(w float64) bool { return w != 1 }) {
		g.weight = make([]float64, len(g.adjacent))
	}
	for u := range n {
		if u&pollMask == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		for i := b.start[u]; i < b.start[u+1]; i++ {
			v := b.other[i]
			g.adjacent[start[u+1]], g.adjacent[start[v+1]] = int32(v), int32(u)
			if g.weight != nil {
				g.weight[start[u+1]], g.weight[start[v+1]] = b.weight[i], b.weight[i]
			}
			start[u+1]++
			start[v+1]++
		}
	}
	g.start = start[:n+1]
	return nil
}
