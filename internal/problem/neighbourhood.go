package problem

import (
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/heap"
)

// Neighbourhood returns about so many vertices around v, for Drop. It keeps adding the one that
// has the most weight to those so far, and the rest of its block.
func (p *Problem) Neighbourhood(v int32, size int, budget *effort.Budget) (vertices []int32) {
	var frontier heap.Max[int32]
	weightTo, taken := map[int32]float64{}, map[int32]bool{}
	for frontier.Push(0, v); len(frontier) > 0 && len(vertices) < size && !budget.Cancelled(); {
		_, next := frontier.Pop()
		if taken[next] {
			continue
		}
		block := p.Rules.Block(next)
		if block == nil {
			block = []int32{next}
		}
		for _, u := range block {
			taken[u], vertices = true, append(vertices, u)
			neighbors, weights := p.Graph.Neighbors(u)
			for i, w := range neighbors {
				// Being next to v counts double, as it is v's error that has to stay high.
				if weightTo[w] += math.Abs(weights[i]); u == v {
					weightTo[w] += math.Abs(weights[i])
				}
				frontier.Push(weightTo[w], w)
			}
			budget.Spend(80*len(neighbors) + 100)
		}
	}
	slices.Sort(vertices)
	return vertices
}
