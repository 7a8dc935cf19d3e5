// Package graph holds the signed graph, its components and its error vectors.
//
// A graph lists some pairs with signed weights: a positive pair wants to be
// together and a negative one apart. Every other pair is negative with weight
// Missing, times the sizes of its vertices, and is never stored.
// In a bipartite graph, pairs on one side weigh 0.
// A graph whose pairs are nearly all listed may be held as a matrix; see Dense.
package graph

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Graph is an immutable signed graph on the vertices 0..N()-1.
type Graph struct {
	rows      int // the first side of a bipartite graph is 0..rows-1; otherwise n
	bipartite bool
	start     []int
	first     []int // where each vertex's neighbours start in adjacent; start, unless the graph is dense
	pairs     int
	dense     bool
	repelling []float64 // the negative weight at each vertex, if the graph is dense
	adjacent  []int32   // sorted within each vertex
	weight    []float64 // nil when every listed pair weighs +1
	ones      []float64 // stands in for weight, so that hot loops need no branch
	missing   float64
	sizes     []float64 // nil when all are 1
	surplus   []float64 // plus shift, each weight plus its pair's Repulsion; without sizes it is weight
	shift     float64
	positive  []float64
	fixed     []float64 // errors that no clustering changes; nil unless made by Cut
	grain     float64
	negative  bool
	links     *Links
}

// N is the number of vertices.
func (g *Graph) N() int { return len(g.start) - 1 }

// Pairs is the number of listed pairs.
func (g *Graph) Pairs() int { return g.pairs }

// Bipartite reports whether the graph has two sides.
func (g *Graph) Bipartite() bool { return g.bipartite }

// Rows is the size of the first side, whose vertices come first. It is N() in a
// graph that is not bipartite.
func (g *Graph) Rows() int { return g.rows }

// Missing is the weight with which an unlisted pair wants to be apart, before sizes.
func (g *Graph) Missing() float64 { return g.missing }

// Side is 1 for the second side of a bipartite graph, and otherwise 0.
func (g *Graph) Side(v int32) int {
	if int(v) >= g.rows {
		return 1
	}
	return 0
}

// Facing is the side whose vertices form weighted pairs with v.
func (g *Graph) Facing(v int32) int {
	if g.bipartite && int(v) < g.rows {
		return 1
	}
	return 0
}

// Degree is the number of pairs listed at v.
func (g *Graph) Degree(v int32) int { return g.start[v+1] - g.start[v] }

// Neighbors returns the pairs listed at v, in ascending order, and their
// weights. The caller must not change them.
func (g *Graph) Neighbors(v int32) ([]int32, []float64) {
	lo, hi := g.start[v], g.start[v+1]
	if g.weight == nil {
		return g.adjacent[lo:hi], g.ones[:hi-lo]
	}
	return g.adjacent[g.first[v]:][:hi-lo], g.weight[lo:hi]
}

// Slot returns a number in [0, Slots()) that stands for the listed pair
// {u, v} in either order, or -1 if the pair is not listed.
func (g *Graph) Slot(u, v int32) int {
	u, v = min(u, v), max(u, v)
	if g.dense {
		if u == v || g.Side(v) != g.Facing(u) {
			return -1
		}
		return g.start[u] + int(v) - g.first[u]
	}
	if i, ok := slices.BinarySearch(g.adjacent[g.start[u]:g.start[u+1]], v); ok {
		return g.start[u] + i
	}
	return -1
}

// Slots is the length of all lists of neighbours together.
func (g *Graph) Slots() int { return g.start[g.N()] }

// FirstSlot is the Slot of v's first neighbour, if that is above v. The others follow in order.
func (g *Graph) FirstSlot(v int32) int { return g.start[v] }

// Unlisted is the signed weight that the pair {u, v} has if it is not listed.
func (g *Graph) Unlisted(u, v int32) float64 {
	if u == v || g.Side(v) != g.Facing(u) {
		return 0
	}
	return -g.Repulsion(u, v)
}

// WeightAt is the signed weight of the listed pair with this Slot.
func (g *Graph) WeightAt(slot int) float64 {
	if g.weight == nil {
		return 1
	}
	return g.weight[slot]
}

// Weight is the signed weight of any pair.
func (g *Graph) Weight(u, v int32) float64 {
	if slot := g.Slot(u, v); slot >= 0 {
		return g.WeightAt(slot)
	}
	return g.Unlisted(u, v)
}

// Positive is v's error as a singleton: the positive weight at it, Fixed included.
func (g *Graph) Positive(v int32) float64 { return g.positive[v] }

// Fixed is the weight of the positive pairs at v that Cut has removed.
func (g *Graph) Fixed(v int32) float64 {
	if g.fixed == nil {
		return 0
	}
	return g.fixed[v]
}

// HasFixed reports whether any vertex has a Fixed error.
func (g *Graph) HasFixed() bool { return g.fixed != nil }

// Unit reports whether this is a labelled complete (or complete
// bipartite) graph, with every pair weighing +1 or -1 and only +1 listed.
func (g *Graph) Unit() bool {
	return g.weight == nil && g.missing == 1 && g.fixed == nil && g.sizes == nil
}

// Labelled reports whether every pair weighs +1 or -1, however it is stored.
func (g *Graph) Labelled() bool {
	if g.dense {
		return g.matrixLabelled()
	}
	notUnit := func(w float64) bool { return math.Abs(w) != 1 }
	return g.fixed == nil && g.sizes == nil && (g.missing == 1 || g.unlistedPairs() == 0) && !slices.ContainsFunc(g.weight, notUnit)
}

// HasNegative reports whether any pair, listed or not, wants to be apart.
func (g *Graph) HasNegative() bool {
	if g.sizes != nil && !g.negative {
		return floats.Sum(g.allUnlisted()) > 0
	}
	return g.negative || g.missing > 0 && g.unlistedPairs() > 0
}

func (g *Graph) unlistedPairs() int { return g.Shape().pairs() - g.Pairs() }

// Grain is a power of two of which every error is an exact multiple, or 0 if
// the weights have none of useful size. Bounds are rounded up to it.
func (g *Graph) Grain() float64 { return g.grain }

// finish computes what is derived from the adjacency lists.
func (g *Graph) finish() *Graph {
	if g.dense {
		return g.finishMatrix()
	}
	g.first, g.pairs, g.positive = g.start, len(g.adjacent)/2, make([]float64, g.N())
	copy(g.positive, g.fixed)
	if !slices.ContainsFunc(g.weight, func(w float64) bool { return w != 1 }) {
		g.weight = nil
		longest := 0
		for v := range int32(g.N()) {
			longest = max(longest, g.Degree(v))
		}
		g.ones = slices.Repeat([]float64{1}, longest)
	}
	for v := range int32(g.N()) {
		_, weights := g.Neighbors(v)
		for _, w := range weights {
			g.positive[v] += max(w, 0)
			g.negative = g.negative || w < 0
		}
	}
	if repulsions, grained := g.finishSizes(); grained {
		g.grain = Grain(g.weight, g.ones, g.fixed, repulsions)
	}
	return g
}

// Grain returns the largest power of two that divides all the values. It is 0 if
// that is so much finer than the largest that they are real numbers in all but
// name, unless they are integers that a float64 holds exactly.
func Grain(lists ...[]float64) float64 {
	const rangeBits = 24
	const widestRange, largestInteger = 1 << rangeBits, 1 << 53
	finest, largest := math.MaxInt, 0.0
	for _, values := range lists {
		previous := 0.0
		for _, w := range values {
			if w == 0 || w == previous {
				continue
			}
			previous = w
			fraction, exponent := math.Frexp(math.Abs(w))
			finest = min(finest, exponent-53+bits.TrailingZeros64(uint64(fraction*(1<<53))))
			if largest = max(largest, math.Abs(w)); finest < 0 && exponent-1-finest > rangeBits {
				return 0
			}
		}
	}
	if largest == 0 {
		return 1
	}
	if grain := math.Ldexp(1, finest); largest <= grain*widestRange || grain >= 1 && largest <= largestInteger {
		return grain
	}
	return 0
}
