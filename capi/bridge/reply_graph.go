package bridge

import (
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/parallel"
)

// putGraph adds the signed weights above the diagonal, so that a result can explain itself. A Unit graph gets no
// values. A Dense one gets no targets, as each row has all the later vertices that it faces.
func (r *reply) putGraph(g *graph.Graph, workers int) {
	g = g.WithTeam(parallel.NewTeam(workers))
	offsets := make([]int64, g.N()+1)
	g.InBlocks(func(lo, hi int32) {
		for u := lo; u < hi; u++ {
			neighbors, _ := g.Neighbors(u)
			earlier, _ := slices.BinarySearch(neighbors, u+1)
			offsets[u+1] = int64(len(neighbors) - earlier)
		}
	})
	for u := range g.N() {
		offsets[u+1] += offsets[u]
	}
	put(r, "graph_offsets", offsets)
	put[int32](r, "graph_targets", nil)
	put[float64](r, "graph_values", nil)
	if g.Dense() {
		// Its values may go to the start of the storage that they are in. That is safe only a row after another.
		g = g.WithTeam(nil)
	} else {
		putLater(r, "graph_targets", g, offsets, func(u int32) []int32 {
			neighbors, _ := g.Neighbors(u)
			return neighbors
		})
	}
	if !g.Unit() {
		putLater(r, "graph_values", g, offsets, func(u int32) []float64 {
			_, weights := g.Neighbors(u)
			return weights
		})
	}
}

// putLater adds an array that has the end of each vertex's list, at that vertex's offset.
func putLater[T element](r *reply, name string, g *graph.Graph, offsets []int64, listOf func(u int32) []T) {
	putWriter(r, name, int(offsets[g.N()]), func(to []T) {
		g.InBlocks(func(lo, hi int32) {
			for u := lo; u < hi; u++ {
				list, later := listOf(u), to[offsets[u]:offsets[u+1]]
				copy(later, list[len(list)-len(later):])
			}
		})
	})
}

// putSizes adds the vertices' sizes, unless all are 1.
func (r *reply) putSizes(g *graph.Graph) {
	if g.Sized() {
		putWriter(r, "sizes", g.N(), func(sizes []float64) {
			for v := range sizes {
				sizes[v] = g.Size(int32(v))
			}
		})
	}
}
