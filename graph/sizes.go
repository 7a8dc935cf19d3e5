package graph

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/fault"
	"github.com/localcc/localcc/internal/base/memory"
	"github.com/localcc/localcc/internal/base/vector"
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

// SurplusLists is Surplus for all vertices of a graph that is not Dense. Vertex v has the entries from start[v] up to
// start[v+1]. Nil values are all 1. The caller must not change the lists.
func (g *Graph) SurplusLists() (start []int, neighbors []int32, values []float64, shift float64) {
	return g.start, g.adjacent, g.surplus, g.shift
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

// clusterSizes has the sum of the sizes in each cluster of a clustering, on each side.
type clusterSizes struct {
	g      *Graph
	labels []int32
	// Only one of these is set. Without sizes, the sums are counts.
	counts [][2]int32
	sums   [][2]sizeSum
}

func (g *Graph) clusterSizes(labels []int32) clusterSizes {
	s := clusterSizes{g: g, labels: labels}
	if g.missing == 0 || len(labels) == 0 {
		return s
	}
	clusters := slices.Max(labels) + 1
	if g.sizes == nil {
		s.counts = memory.Make[[2]int32](int(clusters))
		for v, c := range labels {
			s.counts[c][g.Side(int32(v))]++
		}
		return s
	}
	s.sums = memory.Make[[2]sizeSum](int(clusters))
	for v, c := range labels {
		s.sums[c][g.Side(int32(v))].add(g.sizes[v], 1)
	}
	return s
}

// prefetch is for the sum of v's cluster.
func (s *clusterSizes) prefetch(v int32) {
	if len(s.counts) > effort.CachedVertices && int(v) < len(s.labels) {
		vector.Prefetch(s.counts, s.labels[v:v+1])
	}
}

// safeRemainder is the least share of a sum that a subtraction may leave, if it is to lose no more than a few bits.
const safeRemainder = 1.0 / 16

// unlistedWeight is the absolute weight of v's unlisted pairs within its cluster, given the sum of the sizes of its
// listed mates.
func (s *clusterSizes) unlistedWeight(v int32, listedSize float64) float64 {
	g := s.g
	if g.missing == 0 {
		return 0
	}
	own := s.labels[v]
	if !g.bipartite {
		listedSize += g.Size(v)
	}
	if g.sizes == nil {
		return g.missing * (float64(s.counts[own][g.Facing(v)]) - listedSize)
	}
	sum := s.sums[own][g.Facing(v)]
	if unlisted := sum.high + sum.low - listedSize; unlisted >= safeRemainder*sum.high {
		return g.missing * (g.sizes[v] * unlisted)
	}
	if !g.bipartite {
		sum.add(g.sizes[v], -1)
	}
	for _, u := range g.adjacent[g.start[v]:g.start[v+1]] {
		if s.labels[u] == own {
			sum.add(g.sizes[u], -1)
		}
	}
	if sum.terms == 0 {
		return 0
	}
	return g.missing * (g.sizes[v] * max(0, sum.high+sum.low))
}
