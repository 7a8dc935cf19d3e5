package graph

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/base/fault"
)

// A size is 0 or within these limits, so that no product of two leaves the range of a float64.
const (
	leastSize = 1e-100
	mostSize  = 1e100
)

// setSizes checks the vertices' sizes, and keeps a copy unless they change no weight.
func (g *Graph) setSizes(sizes []float64) error {
	if sizes != nil && len(sizes) != g.N() {
		return fault.Invalid("sizes has %d values, but the graph has %d vertices", len(sizes), g.N())
	}
	total := 0.0
	for v, size := range sizes {
		if inRange := size == 0 || size >= leastSize && size <= mostSize; !inRange {
			return fault.Invalid("sizes is %v at vertex %v; it must be 0, or a number from %g to %g",
				size, fault.Vertex(v), leastSize, mostSize)
		}
		total += size
	}
	if reach := g.missing * total * total; reach > maxTotalWeight {
		return fault.Invalid("missing times the square of the total size is %g, over the limit of %g; scale them down",
			reach, maxTotalWeight)
	}
	if g.missing > 0 && !allOnes(sizes) {
		g.sizes = slices.Clone(sizes)
	}
	return nil
}

// Sized reports whether the weight of an unlisted pair depends on its vertices.
func (g *Graph) Sized() bool { return g.sizes != nil }

// ExactSizes reports whether sums of the sizes, and products of two such sums, are free of rounding error.
func (g *Graph) ExactSizes() bool {
	const halfMantissa = 1 << 26
	return g.sizes == nil || floats.Sum(g.sizes) <= halfMantissa*Grain(g.sizes)
}

// Size is what v multiplies the weight of its unlisted pairs by.
func (g *Graph) Size(v int32) float64 {
	if g.sizes == nil {
		return 1
	}
	return g.sizes[v]
}

// Repulsion is the weight with which u and v want to be apart, if they face each other and are not listed.
func (g *Graph) Repulsion(u, v int32) float64 {
	if g.sizes == nil {
		return g.missing
	}
	return g.missing * (g.sizes[u] * g.sizes[v])
}

// Surplus returns the pairs listed at v, and by how much each weighs more than it would unlisted. For pair i
// that is values[i] + shift. Without sizes the values are then just the weights, and take no memory of their own.
func (g *Graph) Surplus(v int32) (neighbors []int32, values []float64, shift float64) {
	lo, hi := g.start[v], g.start[v+1]
	if g.surplus == nil {
		return g.adjacent[lo:hi], g.ones[:hi-lo], g.shift
	}
	return g.adjacent[g.first[v]:][:hi-lo], g.surplus[lo:hi], g.shift
}

func (g *Graph) computeSurplus() {
	if g.sizes == nil {
		g.surplus = g.weight
		g.shift = g.missing
		return
	}
	g.surplus = make([]float64, 0, len(g.adjacent))
	for v := range int32(g.N()) {
		neighbors, weights := g.Neighbors(v)
		for i, u := range neighbors {
			g.surplus = append(g.surplus, weights[i]+g.Repulsion(u, v))
		}
	}
}

// extremeRepulsions returns values that stand for all repulsions in a call of Grain: a divisor of them all, and
// an upper bound. It returns nil if the repulsions have no grain.
func (g *Graph) extremeRepulsions() []float64 {
	if g.sizes == nil {
		return []float64{g.missing}
	}
	grain := Grain(g.sizes)
	finest := Grain([]float64{g.missing}) * grain * grain
	if finest == 0 {
		return nil
	}
	largest := slices.Max(g.sizes)
	return []float64{finest, g.missing * largest * largest}
}

// sizeSum is a compensated sum of sizes (Knuth's TwoSum), so that a large term can be taken away again without
// losing the small ones. It also counts its nonzero terms, so that a sum without any is known to be exactly 0.
type sizeSum struct {
	high, low float64
	terms     int
}

// add adds a size, or with the sign -1 takes it away.
func (s *sizeSum) add(size float64, sign int) {
	if size == 0 {
		return
	}
	x := float64(sign) * size
	high := s.high + x
	rounded := high - s.high
	s.low += (s.high - (high - rounded)) + (x - rounded)
	s.high = high
	s.terms += sign
}

// unlistedWithin returns the weight of the unlisted pairs from each vertex of a
// Sized graph to its own cluster.
func (g *Graph) unlistedWithin(labels []int32) []float64 {
	sums := make([][2]sizeSum, g.N()) // by cluster and side
	for v, c := range labels {
		sums[c][g.Side(int32(v))].add(g.sizes[v], 1)
	}
	weights := make([]float64, g.N())
	for v := range int32(g.N()) {
		unlisted := sums[labels[v]][g.Facing(v)]
		if !g.bipartite {
			unlisted.add(g.sizes[v], -1)
		}
		for _, u := range g.adjacent[g.start[v]:g.start[v+1]] {
			if labels[u] == labels[v] {
				unlisted.add(g.sizes[u], -1)
			}
		}
		if unlisted.terms > 0 {
			weights[v] = g.missing * (g.sizes[v] * max(0, unlisted.high+unlisted.low))
		}
	}
	return weights
}

// allUnlisted returns the weight of all unlisted pairs at each vertex of a Sized graph.
func (g *Graph) allUnlisted() []float64 { return g.unlistedWithin(make([]int32, g.N())) }
