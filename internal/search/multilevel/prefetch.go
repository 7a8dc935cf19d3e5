package multilevel

import "github.com/localcc/localcc/internal/base/vector"

// On a large level, a sweep mostly waits for memory. These methods start its reads early, so that the waits overlap.

// Prefetching does not pay for what fits in the cache of one core: the lists of up to cachedSlots slots, and the labels
// and masses of up to cachedVertices vertices.
const (
	cachedSlots    = 100_000
	cachedVertices = 40_000
)

// These are the indices at which the first three cache lines of a list start.
var (
	neighborLines = []int32{0, 16, 32}
	surplusLines  = []int32{0, 8, 16}
)

func (l *level) prefetchVertices(vertices []int32) {
	if l.n() > cachedVertices {
		vector.Prefetch(l.start, vertices)
		vector.Prefetch(l.masses, vertices)
	}
}

func (l *level) prefetchLists(vertices []int32) {
	if l.slots <= cachedSlots {
		return
	}
	for _, v := range vertices {
		vector.Prefetch(l.adjacent[l.start[v]:], neighborLines)
		if l.surplus != nil {
			vector.Prefetch(l.surplus[l.start[v]:], surplusLines)
		}
	}
}

// prefetchLabels prefetches the labels of v's neighbours.
func (l *level) prefetchLabels(v int32, labels []int32) {
	if l.n() > cachedVertices {
		vector.Prefetch(labels, l.adjacent[l.start[v]:l.end[v]])
	}
}
