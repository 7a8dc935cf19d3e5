package graph

import (
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/vector"
)

// On a large graph, a pass mostly waits for memory. These functions start its reads early, so that the waits overlap.

// lookAhead is the number of vertices that a pass handles in about the time of one read from memory.
const lookAhead = 6

// PrefetchAhead prefetches table at the neighbours of a vertex shortly after v. Call it at each v of a pass that visits
// the vertices in order and reads table at their neighbours.
func PrefetchAhead[T any](g *Graph, v int32, table []T) {
	if next := int(v) + lookAhead; len(table) > effort.CachedVertices && next < len(table) && !g.dense {
		vector.Prefetch(table, g.adjacent[g.start[next]:g.start[next+1]])
	}
}

var firstLine = []int32{0}

// mostPrefetched is about how many lists the processor can fetch at once.
const mostPrefetched = 32

// prefetchLists prefetches the start of the lists of vertices, or of the first mostPrefetched of them.
func (g *Graph) prefetchLists(vertices []int32) {
	if g.N() <= effort.CachedVertices || g.dense {
		return
	}
	for _, v := range vertices[:min(len(vertices), mostPrefetched)] {
		vector.Prefetch(g.adjacent[g.start[v]:], firstLine)
		if g.weight != nil {
			vector.Prefetch(g.weight[g.start[v]:], firstLine)
		}
	}
}
