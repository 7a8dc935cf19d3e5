package rules

import (
	"cmp"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/bound"
	"github.com/localcc/localcc/internal/problem"
)

const none = -1

// ForcedErrors returns an error that each vertex has in every clustering: the
// weight of the positive pairs that the quotas leave no room for in its cluster.
//
// Each neighbour is counted against the quotas over all vertices and against one
// other. Those limits form a matroid, so keeping the heaviest first keeps the most.
func ForcedErrors(p *problem.Problem, budget *effort.Budget) []float64 {
	g, rules, quotas := p.Graph, p.Rules, p.Rules.Quotas()
	largest := int32(g.N())
	for _, quota := range quotas {
		if len(quota.Members) == g.N() {
			largest = min(largest, quota.Most)
		}
	}
	type friend struct {
		weight float64
		quota  int32
	}
	var friends []friend
	errs, held := make([]float64, g.N()), make([]int32, len(quotas))
	for v := int32(0); int(v) < g.N() && !budget.Out(); v++ {
		forced, kept := g.Fixed(v), int32(1)
		neighbors, weights := g.Neighbors(v)
		friends = friends[:0]
		for i, u := range neighbors {
			if weights[i] > 0 && rules.Apart(u, v) {
				forced += weights[i]
			} else if weights[i] > 0 {
				friends = append(friends, friend{weights[i], widestQuota(p, u)})
			}
		}
		slices.SortFunc(friends, func(a, b friend) int { return cmp.Compare(b.weight, a.weight) })
		for _, f := range friends {
			if kept == largest || f.quota != none && held[f.quota] == quotas[f.quota].Most {
				forced += f.weight
			} else if kept++; f.quota != none {
				held[f.quota]++
			}
		}
		for _, f := range friends {
			if f.quota != none {
				held[f.quota] = 0
			}
		}
		errs[v] = forced * (1 - bound.RoundingError)
		budget.Spend(20 + 60*len(neighbors))
	}
	return errs
}

// widestQuota is the one of u's that has the most members, short of all, or none.
func widestQuota(p *problem.Problem, u int32) int32 {
	widest, members := int32(none), 0
	for _, q := range p.Rules.QuotasOf(u) {
		if count := len(p.Rules.Quotas()[q].Members); count > members && count < p.N() {
			widest, members = q, count
		}
	}
	return widest
}
