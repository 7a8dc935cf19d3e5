package graph

import (
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/vector"
)

// On a large graph, a pass mostly waits for memory. These start its reads early, so that they wait together.

// lookAhead vertices take about as long to handle as a read from memory does.
const lookAhead = 6

// PrefetchAhead is for a pass over the vertices in order, which is at v, and reads a table at each neighbour.
func PrefetchAhead[T any](g *Graph, v int32, table []T) {
	if next := int(v) + lookAhead; len(table) > effort.CachedVertices && next < len(table) && !g.dense {
		vector.Prefetch(table, g.adjacent[g.start[next]:g.start[next+1]])
	}
}

var firstLine = []int32{0}

// mostPrefetched lists can be on their way at once.
const mostPrefetched = 32

// prefetchLists is for the first of some vertices whose lists are about to be read.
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
