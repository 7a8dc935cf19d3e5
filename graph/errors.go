package graph

import (
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/memory"
	"github.com/localcc/localcc/internal/base/vector"
)

// Errors returns the weight of the violated pairs at each vertex. Labels are in
// [0, N()). Only violated weight is added up, so nothing cancels.
func (g *Graph) Errors(labels []int32) []float64 { return g.ErrorsAfter(labels, nil, nil) }

// ErrorsAfter is Errors, given an earlier clustering and its known errors, or nil for both. A vertex's
// error depends on its cluster alone, so only the clusters that differ are counted.
func (g *Graph) ErrorsAfter(labels, earlier []int32, known []float64) []float64 {
	errs := memory.Make[float64](g.N())
	if g.dense {
		g.InBlocks(func(lo, hi int32) {
			for v := lo; v < hi; v++ {
				_, row := g.Neighbors(v)
				errs[v] = g.Fixed(v) + vector.Violated(row, labels[g.first[v]:], labels[v])
			}
		})
		return errs
	}
	var unchanged []bool
	if earlier != nil {
		unchanged = sharedClusters(labels, earlier)
	}
	sizes := g.clusterSizes(labels)
	g.InBlocks(func(lo, hi int32) {
		for v := lo; v < hi; v++ {
			if unchanged != nil && unchanged[labels[v]] {
				errs[v] = known[v]
				continue
			}
			PrefetchAhead(g, v, labels)
			sizes.prefetch(v + lookAhead)
			violated, listedSize := g.listedErrors(v, labels)
			errs[v] = g.Fixed(v) + violated + sizes.unlistedWeight(v, listedSize)
		}
	})
	return errs
}

// listedErrors returns the weight of the violated pairs that are listed at v, and the sum of the sizes of the listed
// vertices in v's cluster. Its loops have no branches, as nothing could predict them.
func (g *Graph) listedErrors(v int32, labels []int32) (violated, listedSize float64) {
	own := labels[v]
	neighbors, weights := g.Neighbors(v)
	mates := uint64(0)
	switch {
	case g.sizes != nil:
		for i, u := range neighbors {
			together := vector.Bit(labels[u] == own)
			violated += violation(weights[i], together)
			listedSize += math.Float64frombits(math.Float64bits(g.sizes[u]) & -together)
		}
		return violated, listedSize
	case g.weight == nil:
		for _, u := range neighbors {
			mates += vector.Bit(labels[u] == own)
		}
		violated = float64(len(neighbors) - int(mates))
	default:
		for i, u := range neighbors {
			together := vector.Bit(labels[u] == own)
			violated += violation(weights[i], together)
			mates += together
		}
	}
	return violated, float64(int(mates))
}

// violation is the error that a pair of this weight causes if it is apart (0) or together (1).
func violation(weight float64, together uint64) float64 {
	bits := int64(math.Float64bits(weight) ^ together<<63)
	return math.Float64frombits(uint64(max(bits, 0)))
}

// sharedClusters marks the clusters of a that b has too, under any label.
func sharedClusters(a, b []int32) []bool {
	sizes := make([]int32, len(b))
	for _, c := range b {
		sizes[c]++
	}
	type overlap struct {
		within int32 // the cluster of b that has all the members, or -1
		size   int32
	}
	overlaps := make([]overlap, len(a)) // by cluster of a
	for v, c := range a {
		if at := &overlaps[c]; at.size == 0 {
			at.within = b[v]
		} else if at.within != b[v] {
			at.within = -1
		}
		overlaps[c].size++
	}
	shared := make([]bool, len(a))
	for c, at := range overlaps {
		shared[c] = at.within >= 0 && at.size == sizes[at.within]
	}
	return shared
}

// Agreements returns the weight of the pairs at each vertex that are not
// violated, given its errors.
func (g *Graph) Agreements(errs []float64) []float64 {
	agreements := make([]float64, g.N())
	for v := range agreements {
		agreements[v] = max(0, g.positive[v]+g.negative[v]-errs[v])
	}
	return agreements
}

// Violations returns the vertices whose pair with v is violated, in ascending
// order, and the signed weights of those pairs.
func (g *Graph) Violations(labels []int32, v int32) (others []int32, weights []float64) {
	for u := range int32(g.N()) {
		if w := g.Weight(v, u); w != 0 && (w < 0) == (labels[u] == labels[v]) {
			others = append(others, u)
			weights = append(weights, w)
		}
	}
	return others, weights
}

// FractionalErrors returns the error vector of a fractional clustering.
func (g *Graph) FractionalErrors(x *Metric) []float64 {
	errs := make([]float64, g.N())
	scratch := slices.Repeat([]float64{1}, g.N())
	for v := range int32(g.N()) {
		errs[v] = g.FractionalError(v, x.Near[v], scratch)
	}
	return errs
}

// FractionalError is one entry of FractionalErrors. The scratch space distance
// holds N() ones, before and after.
func (g *Graph) FractionalError(v int32, near []Near, distance []float64) (err float64) {
	err = g.Fixed(v)
	for _, e := range near {
		distance[e.To] = e.Distance
	}
	neighbors, weights := g.Neighbors(v)
	for i, u := range neighbors {
		err += max(weights[i]*distance[u], -weights[i]*(1-distance[u]))
		distance[u] = 1 // so that the next loop passes over this listed pair
	}
	for _, e := range near {
		err -= g.Unlisted(v, e.To) * (1 - distance[e.To])
		distance[e.To] = 1
	}
	return err
}
