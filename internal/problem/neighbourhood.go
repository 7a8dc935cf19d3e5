package problem

import (
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/heap"
)

// Neighbourhood returns about size vertices around v, in ascending order, for Drop. It keeps adding the vertex
// with the most absolute weight to those taken so far, together with the rest of its block.
func (p *Problem) Neighbourhood(v int32, size int, budget *effort.Budget) (vertices []int32) {
	weightToTaken := map[int32]float64{}
	taken := map[int32]bool{}
	var frontier heap.Max[int32]
	frontier.Push(0, v)
	for len(frontier) > 0 && len(vertices) < size && !budget.Cancelled() {
		_, next := frontier.Pop()
		if taken[next] {
			continue
		}
		for _, u := range p.Rules.blockOrSelf(next) {
			taken[u] = true
			vertices = append(vertices, u)
			neighbors, weights := p.Graph.Neighbors(u)
			for i, x := range neighbors {
				weightToTaken[x] += math.Abs(weights[i])
				if u == v { // a pair with v counts double, as the part is meant to keep v's error high
					weightToTaken[x] += math.Abs(weights[i])
				}
				frontier.Push(weightToTaken[x], x)
			}
			budget.Spend(80*len(neighbors) + 100)
		}
	}
	slices.Sort(vertices)
	return vertices
}
