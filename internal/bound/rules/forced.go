package rules

import (
	"cmp"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/bound"
	"github.com/localcc/localcc/internal/problem"
)

const noQuota = -1

// ForcedErrors returns an error that each vertex has in every clustering: the weight of the positive
// pairs that the quotas leave no room for in its cluster. Once the budget is out, the rest get 0.
//
// Each neighbour is counted against the quotas over all vertices and against one other quota.
// Those limits form a matroid, so keeping the heaviest neighbours first keeps the most weight.
func ForcedErrors(p *problem.Problem, budget *effort.Budget) []float64 {
	g, quotas := p.Graph, p.Rules.Quotas()
	largestCluster := int32(g.N())
	for _, quota := range quotas {
		if len(quota.Members) == g.N() {
			largestCluster = min(largestCluster, quota.Most)
		}
	}
	type friend struct {
		weight float64
		quota  int32
	}
	var friends []friend
	errs := make([]float64, g.N())
	held := make([]int32, len(quotas)) // by quota, the friends that are kept
	for v := int32(0); int(v) < g.N() && !budget.Out(); v++ {
		forced := g.Fixed(v)
		neighbors, weights := g.Neighbors(v)
		friends = friends[:0]
		for i, u := range neighbors {
			if weights[i] > 0 && p.Rules.Apart(u, v) {
				forced += weights[i]
			} else if weights[i] > 0 {
				friends = append(friends, friend{weights[i], widestQuota(p, u)})
			}
		}
		slices.SortFunc(friends, func(a, b friend) int { return cmp.Compare(b.weight, a.weight) })
		size := int32(1)
		for _, f := range friends {
			if size == largestCluster || f.quota != noQuota && held[f.quota] == quotas[f.quota].Most {
				forced += f.weight
				continue
			}
			size++
			if f.quota != noQuota {
				held[f.quota]++
			}
		}
		for _, f := range friends {
			if f.quota != noQuota {
				held[f.quota] = 0
			}
		}
		errs[v] = forced * (1 - bound.RoundingError)
		budget.Spend(20 + 60*len(neighbors))
	}
	return errs
}

// widestQuota returns the quota of u that has the most members, short of all vertices, or noQuota.
func widestQuota(p *problem.Problem, u int32) int32 {
	widest, members := int32(noQuota), 0
	for _, q := range p.Rules.QuotasOf(u) {
		if count := len(p.Rules.Quotas()[q].Members); count > members && count < p.N() {
			widest, members = q, count
		}
	}
	return widest
}
