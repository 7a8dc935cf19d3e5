package graph

import (
	"slices"
	"sync/atomic"

	"github.com/localcc/localcc/internal/base/memory"
)

// Sets is a union-find forest. Make one with Singletons.
type Sets []int32

// Find returns the smallest member of v's set.
func (s Sets) Find(v int32) int32 {
	for s[v] != v {
		s[v] = s[s[v]]
		v = s[v]
	}
	return v
}

// Union joins the sets of u and v.
func (s Sets) Union(u, v int32) {
	u, v = s.Find(u), s.Find(v)
	s[max(u, v)] = min(u, v)
}

// findShared is Find for a forest that other threads change meanwhile.
func (s Sets) findShared(v int32) int32 {
	for {
		parent := atomic.LoadInt32(&s[v])
		grandparent := atomic.LoadInt32(&s[parent])
		if parent == grandparent {
			return parent
		}
		atomic.StoreInt32(&s[v], grandparent) // v is no root, so no union can be lost
		v = grandparent
	}
}

// unionShared is Union for such a forest, and returns the root. Whatever the order of the unions, each set's root
// ends as its smallest member.
func (s Sets) unionShared(u, v int32) int32 {
	for {
		u, v = s.findShared(u), s.findShared(v)
		low, high := min(u, v), max(u, v)
		if low == high {
			return low
		}
		joined := atomic.CompareAndSwapInt32(&s[high], high, low)
		if joined {
			return low
		}
	}
}

// Partition returns the sets. It overwrites the forest, which must not be used again.
func (s Sets) Partition() *Partition {
	for v := range s {
		s[v] = s[s[v]] // parents come first, so they already point at a root
	}
	return NewPartition(s)
}

// Partition lists the members of each class of a labelling.
type Partition struct {
	// Of is the class of each vertex, numbered in order of first appearance.
	Of      []int32
	start   []int32
	members []int32
}

// NewPartition renumbers labels in place and keeps them as Of.
func NewPartition(labels []int32) *Partition {
	k := Renumber(labels)
	start := make([]int32, k+2)
	for _, c := range labels {
		start[c+2]++
	}
	accumulate(start)
	members := memory.Make[int32](len(labels))
	for v, c := range labels {
		members[start[c+1]] = int32(v)
		start[c+1]++
	}
	return &Partition{Of: labels, start: start[:k+1], members: members}
}

// Len is the number of classes.
func (p *Partition) Len() int { return len(p.start) - 1 }

// Members returns the vertices of class c in ascending order.
func (p *Partition) Members(c int32) []int32 { return p.members[p.start[c]:p.start[c+1]] }

// LargestSize is the number of members of the largest class.
func (p *Partition) LargestSize() (size int) {
	for c := range int32(p.Len()) {
		size = max(size, len(p.Members(c)))
	}
	return size
}

// Components returns the components of the positive and must-link pairs, within
// the clusters of labels unless that is nil. Splitting a cluster along them
// raises no vertex's error, so they can be solved apart.
func (g *Graph) Components(labels []int32) *Partition {
	sets := Sets(Singletons(g.N()))
	g.InBlocks(func(lo, hi int32) {
		for v := lo; v < hi; v++ {
			PrefetchAhead(g, v, sets)
			root := sets.findShared(v)
			neighbors, weights := g.Neighbors(v)
			for i, u := range neighbors {
				if u > v {
					break
				}
				if weights[i] > 0 && atomic.LoadInt32(&sets[u]) != root && (labels == nil || labels[u] == labels[v]) {
					root = sets.unionShared(u, root)
				}
			}
			if g.links != nil {
				sets.unionShared(v, g.links.Group(v)[0])
			}
		}
	})
	return sets.Partition()
}

// Cells returns the partition that keeps the chosen members of each cluster together,
// and has every other vertex alone. Labels are in [0, len(labels)).
func Cells(labels []int32, chosen func(v int32) bool) *Partition {
	cells := Singletons(len(labels))
	first := slices.Repeat([]int32{-1}, len(labels)) // by cluster: its first chosen member
	for v, c := range labels {
		if chosen(int32(v)) {
			if first[c] < 0 {
				first[c] = int32(v)
			}
			cells[v] = first[c]
		}
	}
	return NewPartition(cells)
}

// Overlay labels each vertex by the first vertex that is with it in both a and b. The labels of b are in [0, len(b)).
func Overlay(a *Partition, b []int32) []int32 {
	cells := memory.Make[int32](len(b))
	first := slices.Repeat([]int32{-1}, len(b)) // by label of b: its first vertex in the latest class of a
	for c := range int32(a.Len()) {
		for _, v := range a.Members(c) {
			if seen := first[b[v]]; seen < 0 || a.Of[seen] != c {
				first[b[v]] = v
			}
			cells[v] = first[b[v]]
		}
	}
	return cells
}
