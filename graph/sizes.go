package graph

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/base/fault"
)

// Sizes stay within these, or are 0, so that no product of two leaves the range of a float64.
const leastSize, mostSize = 1e-100, 1e100

// setSizes checks and copies the vertices' sizes. It leaves out those that change nothing.
func (g *Graph) setSizes(sizes []float64) error {
	if sizes != nil && len(sizes) != g.N() {
		return fault.Invalid("sizes has %d values, but the graph has %d vertices", len(sizes), g.N())
	}
	total := 0.0
	for v, size := range sizes {
		if inRange := size == 0 || size >= leastSize && size <= mostSize; !inRange {
			return fault.Invalid("sizes is %v at vertex %v; it must be 0, or a number from %g to %g", size, fault.Vertex(v), leastSize, mostSize)
		}
		total += size
	}
	if reach := g.missing * total * total; reach > maxTotalWeight {
		return fault.Invalid("missing times the square of the total size is %g, over the limit of %g; scale them down", reach, maxTotalWeight)
	}
	if g.missing > 0 && slices.ContainsFunc(sizes, func(size float64) bool { return size != 1 }) {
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

// Surplus returns the pairs listed at v. Pair i weighs values[i] + shift more than
// it would unlisted, a form that needs neither a branch nor, without sizes, memory.
func (g *Graph) Surplus(v int32) (neighbors []int32, values []float64, shift float64) {
	lo, hi := g.start[v], g.start[v+1]
	if g.surplus == nil {
		return g.adjacent[lo:hi], g.ones[:hi-lo], g.shift
	}
	return g.adjacent[g.first[v]:][:hi-lo], g.surplus[lo:hi], g.shift
}

// finishSizes computes the surpluses, and returns the finest and the largest
// repulsion for Grain, or false if they have no grain.
func (g *Graph) finishSizes() (extremes []float64, grained bool) {
	if g.sizes == nil {
		g.surplus, g.shift = g.weight, g.missing
		return []float64{g.missing}, true
	}
	g.surplus = make([]float64, 0, len(g.adjacent))
	largest := 0.0
	for v := range int32(g.N()) {
		neighbors, weights := g.Neighbors(v)
		for i, u := range neighbors {
			g.surplus = append(g.surplus, weights[i]+g.Repulsion(u, v))
		}
		largest = max(largest, g.sizes[v])
	}
	grain := Grain(g.sizes)
	finest := Grain([]float64{g.missing}) * grain * grain
	return []float64{finest, g.missing * largest * largest}, finest > 0
}

// sum is a compensated sum, from which terms can be taken away again without
// losing the small ones. It also counts its terms, so that none is exactly 0.
type sum struct {
	high, low float64
	terms     int
}

func (s *sum) add(size float64, sign int) {
	if size == 0 {
		return
	}
	x := float64(sign) * size
	high := s.high + x
	rounded := high - s.high
	s.low += (s.high - (high - rounded)) + (x - rounded)
	s.high, s.terms = high, s.terms+sign
}

// unlistedWithin returns the weight of the unlisted pairs from each vertex of a
// Sized graph to its own cluster.
func (g *Graph) unlistedWithin(labels []int32) []float64 {
	clusters, weights := make([][2]sum, g.N()), make([]float64, g.N())
	for v, c := range labels {
		clusters[c][g.Side(int32(v))].add(g.sizes[v], 1)
	}
	for v := range int32(g.N()) {
		strangers := clusters[labels[v]][g.Facing(v)]
		if !g.bipartite {
			strangers.add(g.sizes[v], -1)
		}
		for _, u := range g.adjacent[g.start[v]:g.start[v+1]] {
			if labels[u] == labels[v] {
				strangers.add(g.sizes[u], -1)
			}
		}
		if strangers.terms > 0 {
			weights[v] = g.missing * (g.sizes[v] * max(0, strangers.high+strangers.low))
		}
	}
	return weights
}

// allUnlisted returns the weight of all unlisted pairs at each vertex of a Sized graph.
func (g *Graph) allUnlisted() []float64 { return g.unlistedWithin(make([]int32, g.N())) }
