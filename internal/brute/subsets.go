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
	o, sets := in.Objective, 1<<in.Graph.N()
	power := 1.0
	if o.Kind == objective.Norm {
		power = o.P
	}
	costs, best := in.clusterCosts(power), make([]float64, sets)
	for set := 1; set < sets; set++ {
		first, least := set&-set, math.Inf(1)
		for others := set ^ first; ; others = (others - 1) & (set ^ first) {
			cluster, rest := costs[first|others], best[set^first^others]
			if o.Kind != objective.Minimax {
				cluster += rest
			}
			if cluster < least && rest < least {
				least = max(cluster, rest)
			}
			if others == 0 {
				break
			}
		}
		best[set] = least
	}
	return math.Pow(best[sets-1], 1/power)
}

// clusterCosts returns the cost of each set as a cluster, or +Inf if it is not allowed.
func (in Instance) clusterCosts(power float64) []float64 {
	g, o, n := in.Graph, in.Objective, in.Graph.N()
	costs, errs := make([]float64, 1<<n), make([]float64, 1<<n)
	for set := range costs {
		if !in.allowsCluster(func(v int32) bool { return set>>v&1 == 1 }) {
			costs[set] = math.Inf(1)
		}
	}
	for v := range int32(n) {
		errs[0] = g.Fixed(v) // errs[set] is v's error among the vertices so far, if it is with those in set
		for u := range int32(n) {
			w := g.Weight(v, u)
			for set := range 1 << u {
				errs[set|1<<u], errs[set] = errs[set]+max(0, -w), errs[set]+max(0, w)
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
	return links == nil || !slices.ContainsFunc(links.Must, func(p graph.Pair) bool { return holds(p[0]) != holds(p[1]) }) &&
		!slices.ContainsFunc(links.Cannot, func(p graph.Pair) bool { return holds(p[0]) && holds(p[1]) })
}
