package total

import (
	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/heap"
	"github.com/localcc/localcc/internal/base/pairmap"
	"github.com/localcc/localcc/internal/search"
)

// greedyContraction joins the two clusters with the most weight between them, for as long as that is
// positive (Keuper et al., 2015). Each pair's weight is first multiplied by up to 1 + noise. The graph
// has one side, or unlisted pairs that weigh nothing.
func greedyContraction(g *graph.Graph, noise float64, rng *search.Random, budget *effort.Budget) []int32 {
	type link struct {
		u, v    int32 // u is none once the link is part of another
		surplus float64
	}
	g = g.AsLists() // a contraction may have made it a matrix
	links, between := make([]link, 0, g.Pairs()), pairmap.New(g.Pairs()+g.Pairs()/4)
	at, sizes, free := make([][]int32, g.N()), make([]float64, g.N()), make([]int32, 2*g.Pairs()+g.N())
	for v := range int32(g.N()) {
		at[v], free, sizes[v] = free[:0:g.Degree(v)], free[g.Degree(v):], g.Size(v)
	}
	var queue heap.Max[int32]
	gain := func(l link) float64 { return l.surplus - g.Missing()*sizes[l.u]*sizes[l.v] }
	offer := func(e int32) {
		if gain := gain(links[e]); gain > 0 {
			queue.Push(gain, e)
		}
	}
	for u := int32(0); int(u) < g.N() && !budget.Out(); u++ {
		neighbors, surplus, shift := g.Surplus(u)
		for i, v := range neighbors {
			if e := int32(len(links)); v > u {
				links = append(links, link{u, v, (surplus[i] + shift) * (1 + noise*rng.Unit())})
				at[u], at[v] = append(at[u], e), append(at[v], e)
				between.Insert(u, v, e)
				offer(e)
			}
		}
		budget.Spend(40 * len(neighbors))
	}
	sets := graph.Sets(graph.Singletons(g.N()))
	for len(queue) > 0 && !budget.Out() {
		offered, e := queue.Pop()
		if budget.Spend(80); links[e].u == none {
			continue
		}
		if gain(links[e]) < offered { // the clusters have grown, or a negative link was added
			offer(e)
			continue
		}
		large, small := links[e].u, links[e].v
		if len(at[large]) < len(at[small]) {
			large, small = small, large
		}
		sets.Union(large, small)
		links[e].u, sizes[large] = none, sizes[large]+sizes[small]
		for _, f := range at[small] {
			l := &links[f]
			if l.u == none {
				continue
			}
			other := l.u ^ l.v ^ small
			if parallel := between.Insert(large, other, f); parallel != f {
				if links[parallel].surplus, l.u = links[parallel].surplus+l.surplus, none; l.surplus > 0 {
					offer(parallel)
				}
			} else {
				l.u, l.v, at[large] = large, other, append(at[large], f)
			}
		}
		budget.Spend(50 * len(at[small]))
		at[small] = nil
	}
	return sets.Partition().Of
}

// heaviestPairs returns the components that form when each vertex keeps only its heaviest
// positive pair, unless that weighs less than in the original, a graph with the same pairs.
func heaviestPairs(g, original *graph.Graph) *graph.Partition {
	const roundingError = 1e-9
	sets := graph.Sets(graph.Singletons(g.N()))
	for v := range int32(g.N()) {
		_, before := original.Neighbors(v)
		if neighbors, weights := g.Neighbors(v); len(weights) > 0 {
			if i := floats.MaxIdx(weights); weights[i] > 0 && weights[i] >= before[i]*(1-roundingError) {
				sets.Union(v, neighbors[i])
			}
		}
	}
	return sets.Partition()
}
