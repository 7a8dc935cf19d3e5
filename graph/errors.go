package graph

import "slices"

// Errors returns the weight of the violated pairs at each vertex. Labels are in
// [0, N()). Only violated weight is added up, so nothing cancels.
func (g *Graph) Errors(labels []int32) []float64 { return g.ErrorsAfter(labels, nil, nil) }

// ErrorsAfter is Errors, given the errors of an earlier clustering or nil. A vertex's
// error depends on its cluster alone, so only the clusters that differ are counted.
func (g *Graph) ErrorsAfter(labels, earlier []int32, known []float64) []float64 {
	if g.dense {
		return g.matrixErrors(labels)
	}
	var kept []bool
	if earlier != nil {
		kept = sharedClusters(labels, earlier)
	}
	size := make([][2]int32, g.N())
	for v, c := range labels {
		size[c][g.Side(int32(v))]++
	}
	errs, missing := make([]float64, g.N()), g.missing
	if g.sizes != nil {
		errs, missing = g.unlistedWithin(labels), 0
	}
	for v := range int32(g.N()) {
		own, violated := labels[v], g.Fixed(v)
		if kept != nil && kept[own] {
			errs[v] = known[v]
			continue
		}
		strangers := size[own][g.Facing(v)]
		if !g.bipartite {
			strangers--
		}
		neighbors, weights := g.Neighbors(v)
		for i, u := range neighbors {
			w := weights[i]
			if labels[u] == own {
				strangers--
				w = -w
			}
			if w > 0 {
				violated += w
			}
		}
		errs[v] += violated + missing*float64(strangers)
	}
	return errs
}

// sharedClusters marks the clusters of a that b has too, under any label.
func sharedClusters(a, b []int32) []bool {
	sizes := make([]int32, len(b))
	for _, c := range b {
		sizes[c]++
	}
	type overlap struct{ within, size int32 } // within is a cluster of b that has all the members, or -1
	overlaps, shared := make([]overlap, len(a)), make([]bool, len(a))
	for v, c := range a {
		if at := &overlaps[c]; at.size == 0 {
			at.within = b[v]
		} else if at.within != b[v] {
			at.within = -1
		}
		overlaps[c].size++
	}
	for c, at := range overlaps {
		shared[c] = at.within >= 0 && at.size == sizes[at.within]
	}
	return shared
}

// Agreements returns the weight of the pairs at each vertex that are not
// violated, given its errors.
func (g *Graph) Agreements(errs []float64) []float64 {
	facing := [2]int{g.rows, g.N() - g.rows}
	if !g.bipartite {
		facing[0]--
	}
	agreements, missing := make([]float64, g.N()), g.missing
	if g.sizes != nil {
		agreements, missing = g.allUnlisted(), 0
	}
	for v := range int32(g.N()) {
		if g.dense {
			agreements[v] = max(0, g.positive[v]+g.repelling[v]-errs[v])
			continue
		}
		all := agreements[v] + g.Fixed(v) + missing*float64(facing[g.Facing(v)]-g.Degree(v))
		_, weights := g.Neighbors(v)
		for _, w := range weights {
			all += max(w, -w)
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
			others, weights = append(others, u), append(weights, w)
		}
	}
	return others, weights
}

// FractionalErrors returns the error vector of a fractional clustering.
func (g *Graph) FractionalErrors(x *Metric) []float64 {
	errs, scratch := make([]float64, g.N()), slices.Repeat([]float64{1}, g.N())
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
		distance[u] = 1
	}
	for _, e := range near {
		err -= g.Unlisted(v, e.To) * (1 - distance[e.To])
		distance[e.To] = 1
	}
	return err
}

// Singletons returns the labels 0..n-1.
func Singletons(n int) []int32 {
	labels := make([]int32, n)
	for v := range labels {
		labels[v] = int32(v)
	}
	return labels
}

// Renumber rewrites labels in [0, len(labels)) as 0..k-1 in order of first
// appearance, and returns k.
func Renumber(labels []int32) int {
	number, k := make([]int32, len(labels)), int32(0)
	for v, c := range labels {
		if number[c] == 0 {
			k++
			number[c] = k
		}
		labels[v] = number[c] - 1
	}
	return int(k)
}

// Compact returns labels of any values as 0..k-1 in order of first appearance.
func Compact(labels []int32) []int32 {
	compact := slices.Clone(labels)
	if len(labels) == 0 || slices.Min(labels) >= 0 && int(slices.Max(labels)) < len(labels) {
		Renumber(compact)
		return compact
	}
	number := map[int32]int32{}
	for v, c := range labels {
		if _, seen := number[c]; !seen {
			number[c] = int32(len(number))
		}
		compact[v] = number[c]
	}
	return compact
}
