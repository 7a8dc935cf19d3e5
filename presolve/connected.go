package presolve

import (
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/heap"
)

// mergeConnected merges two members of a candidate set if every cut between them, in the set's
// positive pairs, weighs at least what it costs to make the set a cluster: the positive pairs that
// leave it and the negative ones in it. A clustering that parts them loses nothing by doing that.
//
// A maximum adjacency order gives a lower bound on those cuts (Nagamochi and Ibaraki, 1992). It always scans
// the vertex with the highest attachment, which is the weight to the vertices scanned so far. Just after u is
// scanned, every cut between u and a neighbour weighs at least that neighbour's attachment.
func (r *reduction) mergeConnected(candidates *graph.Partition) {
	g := r.g
	attachment := make([]float64, g.N())
	scanned := make([]bool, g.N())
	var queue heap.Max[int32]
	for c := int32(0); int(c) < candidates.Len() && !r.budget.Out(); c++ {
		members := candidates.Members(c)
		if len(members) == 1 {
			continue
		}
		cost, strongest := r.isolationCost(candidates, c)
		cost *= 1 + r.margin
		if strongest < cost {
			continue // the cut around any one member is already too light
		}
		for _, first := range members {
			queue.Push(0, first)
			for len(queue) > 0 {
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
					// Attachments above the cost need not be told apart, which spares the queue
					// (Henzinger et al., 2018).
					if attachment[v] <= cost {
						queue.Push(min(attachment[v]+weights[i], cost), v)
					}
					attachment[v] += weights[i]
					if attachment[v] >= cost {
						r.merge(u, v)
					}
				}
				r.budget.Spend(15*len(neighbors) + 50)
			}
		}
	}
}

// isolationCost returns the error of making set c a cluster, and the most positive weight that a member has in it.
func (r *reduction) isolationCost(sets *graph.Partition, c int32) (cost, strongest float64) {
	g := r.g
	sizeSoFar := 0.0
	unlisted := 0.0 // the sum of size(u) * size(v) over the set's unlisted pairs
	for _, u := range sets.Members(c) {
		inside := 0.0
		unlistedSize := sizeSoFar // ends as the size of the earlier members that are not listed with u
		neighbors, weights := g.Neighbors(u)
		for i, v := range neighbors {
			if sets.Of[v] != c {
				cost += max(0, weights[i])
				continue
			}
			inside += max(0, weights[i])
			if v < u {
				cost += max(0, -weights[i])
				unlistedSize -= g.Size(v)
			}
		}
		strongest = max(strongest, inside)
		sizeSoFar += g.Size(u)
		unlisted += g.Size(u) * unlistedSize
		r.budget.Spend(4*len(neighbors) + 10)
	}
	return cost + g.Missing()*unlisted, strongest
}
