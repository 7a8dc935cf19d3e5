package presolve

import (
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/heap"
)

// mergeConnected merges two members of a candidate set if every cut between them, in the set's
// positive pairs, weighs at least what it costs to make the set a cluster: the positive pairs that
// leave it and the negative ones in it. A clustering that parts them loses nothing by doing that.
//
// A maximum adjacency order gives a lower bound on those cuts (Nagamochi and Ibaraki, 1992).
func (r *reduction) mergeConnected(candidates *graph.Partition) {
	g := r.g
	attachment, scanned := make([]float64, g.N()), make([]bool, g.N())
	var queue heap.Max[int32]
	for c := int32(0); int(c) < candidates.Len() && !r.budget.Out(); c++ {
		members := candidates.Members(c)
		if len(members) == 1 {
			continue
		}
		cost, strongest := r.isolationCost(candidates, c)
		if cost *= 1 + r.margin; strongest < cost {
			continue
		}
		for _, first := range members {
			for queue.Push(0, first); len(queue) > 0; {
				_, u := queue.Pop()
				if scanned[u] {
					continue
				}
				scanned[u] = true
				neighbors, weights := g.Neighbors(u)
				for i, v := range neighbors {
					if weights[i] <= 0 || candidates.Of[v] != c || scanned[v] {
						continue
					}
					// Attachments above the cost need not be told apart, which spares the queue (Henzinger et al., 2018).
					below := attachment[v] <= cost
					if attachment[v] += weights[i]; attachment[v] >= cost {
						r.merge(u, v)
					}
					if below {
						queue.Push(min(attachment[v], cost), v)
					}
				}
				r.budget.Spend(15*len(neighbors) + 50)
			}
		}
	}
}

// isolationCost returns the error of making set c a cluster, and the most positive weight that a member has in it.
func (r *reduction) isolationCost(sets *graph.Partition, c int32) (cost, strongest float64) {
	g, before, unlisted := r.g, 0.0, 0.0
	for _, u := range sets.Members(c) {
		inside, strangers := 0.0, before
		neighbors, weights := g.Neighbors(u)
		for i, v := range neighbors {
			if sets.Of[v] != c {
				cost += max(0, weights[i])
				continue
			}
			if inside += max(0, weights[i]); v < u {
				cost, strangers = cost+max(0, -weights[i]), strangers-g.Size(v)
			}
		}
		strongest, before, unlisted = max(strongest, inside), before+g.Size(u), unlisted+g.Size(u)*strangers
		r.budget.Spend(4*len(neighbors) + 10)
	}
	return cost + g.Missing()*unlisted, strongest
}
