package engine

import (
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/fault"
)

// Place puts new vertices into clusters that are given. The new vertices are the rows of a bipartite graph, and its
// columns have the labels, from 0. Each row gets the label that leaves it least error, or -1 if it is best alone.
func Place(g *graph.Graph, labels []int32) (placed []int32, err error) {
	defer fault.Recover(&err)
	if g == nil {
		return nil, errNilGraph
	}
	columns := g.N() - g.Rows()
	if !g.Bipartite() || len(labels) != columns {
		return nil, fault.Invalid("got %d labels, but the graph has %d columns", len(labels), columns)
	}
	sizes := make([]float64, columns)
	for j, c := range labels {
		if c < 0 || int(c) >= columns {
			return nil, fault.Invalid("the label %d is not in [0, %d)", c, columns)
		}
		sizes[c] += g.Size(int32(g.Rows() + j))
	}
	gains := make([]float64, columns)
	placed = make([]int32, g.Rows())
	for v := range int32(g.Rows()) {
		neighbors, surplus, shift := g.Surplus(v)
		for i, u := range neighbors {
			gains[labels[int(u)-g.Rows()]] += surplus[i] + shift
		}
		best, most := int32(-1), 0.0
		for _, u := range neighbors {
			c := labels[int(u)-g.Rows()]
			if gain := gains[c] - g.Missing()*g.Size(v)*sizes[c]; gain > most {
				best, most = c, gain
			}
			gains[c] = 0
		}
		placed[v] = best
	}
	return placed, nil
}
