package graph

import (
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/vector"
)

// Errors returns the weight of the violated pairs at each vertex. Labels are in
// [0, N()). Only violated weight is added up, so nothing cancels.
func (g *Graph) Errors(labels []int32) []float64 { return g.ErrorsAfter(labels, nil, nil) }

// ErrorsAfter is Errors, given an earlier clustering and its known errors, or nil for both. A vertex's
// error depends on its cluster alone, so only the clusters that differ are counted.
func (g *Graph) ErrorsAfter(labels, earlier []int32, known []float64) []float64 {
	if g.dense {
		return g.matrixErrors(labels)
	}
	var unchanged []bool
	if earlier != nil {
		unchanged = sharedClusters(labels, earlier)
	}
	count := make([][2]int32, g.N()) // by cluster and side
	for v, c := range labels {
		count[c][g.Side(int32(v))]++
	}
	errs := make([]float64, g.N())
	missing := g.missing
	if g.sizes != nil { // unlisted pairs differ in weight, so they cannot be counted as below
		errs = g.unlistedWithin(labels)
		missing = 0
	}
	for v := range int32(g.N()) {
		own := labels[v]
		if unchanged != nil && unchanged[own] {
			errs[v] = known[v]
			continue
		}
		unlisted := count[own][g.Facing(v)] // ends as the number of v's unlisted pairs within its cluster
		if !g.bipartite {
			unlisted--
		}
		violated := g.Fixed(v)
		neighbors, weights := g.Neighbors(v)
		for i, u := range neighbors {
			w := weights[i]
			if labels[u] == own {
				unlisted--
				w = -w
			}
			if w > 0 {
				violated += w
			}
		}
		errs[v] += violated + missing*float64(unlisted)
	}
	return errs
}

func (g *Graph) matrixErrors(labels []int32) []float64 {
	errs := make([]float64, g.N())
	for v := range int32(g.N()) {
		_, row := g.Neighbors(v)
		errs[v] = g.Fixed(v) + vector.Violated(row, labels[g.first[v]:], labels[v])
	}
	return errs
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
	if g.dense {
		for v := range agreements {
			agreements[v] = max(0, g.positive[v]+g.negative[v]-errs[v])
		}
		return agreements
	}
	facing := [2]int{g.rows, g.N() - g.rows} // by side: how many of its vertices form a pair with one that faces it
	if !g.bipartite {
		facing[0]--
	}
	missing := g.missing
	if g.sizes != nil { // unlisted pairs differ in weight, so they cannot be counted as below
		agreements = g.allUnlisted()
		missing = 0
	}
	for v := range int32(g.N()) {
		all := agreements[v] + g.Fixed(v) + missing*float64(facing[g.Facing(v)]-g.Degree(v))
		_, weights := g.Neighbors(v)
		for _, w := range weights {
			all += math.Abs(w)
		}
		agreements[v] = max(0, all-errs[v])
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
