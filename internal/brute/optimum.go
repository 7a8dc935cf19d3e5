package brute

import (
	"iter"
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
)

// Optimum is the least value within the constraints and the caps, or +Inf.
// It tries all partitions of up to 10 vertices, and uses BySubsets past that.
func (in Instance) Optimum() float64 {
	g, o := in.Graph, in.Objective
	n := g.N()
	if n > 10 {
		return in.BySubsets()
	}
	weight := make([]float64, n*n)
	for i := range weight {
		weight[i] = g.Weight(int32(i/n), int32(i%n))
	}
	errs := make([]float64, (n+1)*n) // row v has the errors from the pairs among the vertices before v
	for v := range int32(n) {
		errs[v] = g.Fixed(v)
	}
	labels := make([]int32, n)
	best := math.Inf(1)
	var place func(v int, clusters int32)
	place = func(v int, clusters int32) {
		before := errs[v*n:][:n]
		if v == n {
			if in.Allows(labels) && o.Over(before) == nil {
				best = min(best, o.Value(before))
			}
			return
		}
		after := errs[(v+1)*n:][:n]
		for c := range clusters + 1 {
			labels[v] = c
			copy(after, before)
			for u, w := range weight[v*n:][:v] {
				if (w > 0) != (labels[u] == c) {
					after[u] += math.Abs(w)
					after[v] += math.Abs(w)
				}
			}
			place(v+1, max(clusters, c+1))
		}
	}
	place(0, 0)
	return best
}

// Partitions yields every clustering of n vertices, in one slice that it rewrites.
func Partitions(n int) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		labels := make([]int32, n)
		var place func(v int, clusters int32) (more bool)
		place = func(v int, clusters int32) bool {
			if v == n {
				return yield(labels)
			}
			for c := range clusters + 1 {
				labels[v] = c
				more := place(v+1, max(clusters, c+1))
				if !more {
					return false
				}
			}
			return true
		}
		place(0, 0)
	}
}

// Clusterings yields every clustering that the constraints allow, in one slice that it rewrites.
func (in Instance) Clusterings(yield func(labels []int32) bool) {
	for labels := range Partitions(in.Graph.N()) {
		if in.Allows(labels) && !yield(labels) {
			return
		}
	}
}

// Holds reports whether this inequality holds in every allowed clustering: the pairs of apart that it parts, plus
// the pairs of together that it joins, are at least least.
func (in Instance) Holds(apart, together []graph.Pair, least int) bool {
	for labels := range in.Clusterings {
		count := 0
		for i, pair := range slices.Concat(apart, together) {
			if (labels[pair[0]] != labels[pair[1]]) == (i < len(apart)) {
				count++
			}
		}
		if count < least {
			return false
		}
	}
	return true
}
