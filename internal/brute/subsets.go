package brute

import (
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/objective"
)

// BySubsets is the optimum of minimax, the total or a norm, by dynamic programming
// over the sets of vertices: an error depends on the vertex's own cluster alone.
// It takes 3^n steps, which reaches about 17 vertices.
func (in Instance) BySubsets() float64 {
	o := in.Objective
	power := 1.0
	if o.Kind == objective.Norm {
		power = o.P
	}
	costs := in.clusterCosts(power)
	best := make([]float64, len(costs)) // by set, as a bit mask: the least cost of a clustering of it
	for set := 1; set < len(best); set++ {
		// Try each cluster for the set's first vertex: that vertex, and any subset of the others.
		first := set & -set
		others := set ^ first
		least := math.Inf(1)
		for mates := others; ; mates = (mates - 1) & others {
			cluster, rest := costs[first|mates], best[others^mates]
			if o.Kind == objective.Minimax {
				least = min(least, max(cluster, rest))
			} else {
				least = min(least, cluster+rest)
			}
			if mates == 0 {
				break
			}
		}
		best[set] = least
	}
	return math.Pow(best[len(best)-1], 1/power)
}

// clusterCosts returns the cost of each set as a cluster, or +Inf if it is not allowed.
func (in Instance) clusterCosts(power float64) []float64 {
	g, o := in.Graph, in.Objective
	n := g.N()
	costs := make([]float64, 1<<n)
	for set := range costs {
		if !in.allowsCluster(func(v int32) bool { return set>>v&1 == 1 }) {
			costs[set] = math.Inf(1)
		}
	}
	errs := make([]float64, 1<<n) // by set: v's error from the vertices so far, if it is with those in the set
	for v := range int32(n) {
		errs[0] = g.Fixed(v)
		for u := range int32(n) {
			w := g.Weight(v, u)
			for set := range 1 << u {
				errs[set|1<<u] = errs[set] + max(0, -w)
				errs[set] += max(0, w)
			}
		}
		for set, e := range errs {
			switch cost := o.Weights[v] * e; {
			case set>>v&1 == 0:
			case o.Caps != nil && !objective.Within(e, o.Caps[v]):
				costs[set] = math.Inf(1)
			case o.Kind == objective.Minimax:
				costs[set] = max(costs[set], cost)
			default:
				costs[set] += math.Pow(cost, power)
			}
		}
	}
	return costs
}

func (in Instance) allowsCluster(holds func(v int32) bool) bool {
	for v := range int32(in.Graph.N()) {
		if holds(v) && !in.fits(v, holds) {
			return false
		}
	}
	links := in.Graph.Links()
	parted := func(p graph.Pair) bool { return holds(p[0]) != holds(p[1]) }
	joined := func(p graph.Pair) bool { return holds(p[0]) && holds(p[1]) }
	return links == nil || !slices.ContainsFunc(links.Must, parted) && !slices.ContainsFunc(links.Cannot, joined)
}
