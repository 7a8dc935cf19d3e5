package bound

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/portfolio/param"
	"github.com/localcc/localcc/problem"
)

// packer packs conflicts into the pairs' costs. A star, a vertex and k positive
// neighbours that are negative to each other, has at least k-1 violated pairs in
// any clustering; a cycle with one negative pair has at least 1.
type packer struct {
	g       *graph.Graph
	rules   *problem.Rules
	weights []float64
	budget  *effort.Budget
	used    []float64 // by Slot
	// spent marks unlisted pairs by hash. A collision only wastes a pair.
	spent []uint64
	shift int
	total float64
}

// Packing returns a lower bound on the sum of weights[v] * error(v), in linear
// memory. It stops early, with a smaller bound, when the budget is out.
func Packing(of *problem.Problem, weights []float64, budget *effort.Budget) float64 {
	g := of.Graph
	hashBits := bits.Len(uint(param.SpentBitsPerPair * (g.Pairs() + 64)))
	p := &packer{
		g: g, rules: of.Rules, weights: weights, budget: budget,
		used: make([]float64, 2*g.Pairs()), spent: make([]uint64, 1<<hashBits/64), shift: 64 - hashBits,
	}
	order := graph.Singletons(g.N())
	for v, weight := range weights {
		p.total += weight * p.forced(int32(v))
	}
	slices.SortStableFunc(order, func(u, v int32) int { return cmp.Compare(g.Positive(v)*weights[v], g.Positive(u)*weights[u]) })
	if !g.Bipartite() && g.Missing() > 0 || len(of.Rules.Quotas()) > 0 {
		for i := 0; i < len(order) && !budget.Out(); i++ {
			p.stars(order[i])
		}
	}
	parent := slices.Repeat([]int32{none}, g.N())
	for _, depth := range param.CycleDepths {
		for i := 0; i < len(order) && !budget.Out(); i++ {
			p.cycles(order[i], depth, parent)
		}
	}
	return p.total * (1 - 1e-10)
}

// forced is the weight of the positive pairs at v that are violated in every clustering.
func (p *packer) forced(v int32) float64 {
	forced := p.g.Fixed(v)
	neighbors, weights := p.g.Neighbors(v)
	for i := 0; i < len(neighbors) && len(p.rules.QuotasOf(v)) > 0; i++ {
		if weights[i] > 0 && p.rules.Apart(v, neighbors[i]) {
			forced += weights[i]
		}
	}
	return forced
}

func (p *packer) hash(u, v int32) (word int, bit uint64) {
	h := (uint64(min(u, v))<<32 | uint64(max(u, v))) * 0x9e3779b97f4a7c15
	h = (h ^ h>>32) * 0xbf58476d1ce4e5b9 >> p.shift
	return int(h / 64), 1 << (h % 64)
}

// room is what is left of the pair's cost, with the sign of its weight. A pair that
// cannot be together is never violated as a negative one, so it has no limit.
func (p *packer) room(u, v int32) float64 {
	if p.budget.Spend(40); p.rules.Apart(u, v) {
		return math.Inf(-1)
	}
	scale := p.weights[u] + p.weights[v]
	if slot := p.g.Slot(u, v); slot >= 0 {
		w := p.g.WeightAt(slot) * scale
		if w > 0 {
			return max(0, w-p.used[slot])
		}
		return min(0, w+p.used[slot])
	}
	if word, bit := p.hash(u, v); p.spent[word]&bit != 0 {
		return 0
	}
	return p.g.Unlisted(u, v) * scale
}

func (p *packer) take(u, v int32, amount float64) {
	if slot := p.g.Slot(u, v); slot >= 0 {
		p.used[slot] += amount
	} else {
		word, bit := p.hash(u, v)
		p.spent[word] |= bit
	}
}

// stars packs stars around a centre, looking only a short way for each leaf.
func (p *packer) stars(centre int32) {
	neighbors, _ := p.g.Neighbors(centre)
	open := slices.DeleteFunc(slices.Clone(neighbors), func(u int32) bool { return p.room(centre, u) <= 0 })
	var leaves []int32
	for i := 0; i < len(open) && !p.budget.Out(); {
		amount := p.room(centre, open[i])
		leaves = append(leaves[:0], open[i])
		for _, u := range open[i+1 : min(len(open), i+param.StarLookAhead)] {
			if amount <= 0 || len(leaves) == param.StarLeaves {
				break
			}
			fits := p.room(centre, u)
			for k := 0; k < len(leaves) && fits > 0; k++ {
				fits = min(fits, -p.room(u, leaves[k]))
			}
			if k := float64(len(leaves)); fits > 0 && k*min(amount, fits) > (k-1)*amount {
				leaves, amount = append(leaves, u), min(amount, fits)
			}
		}
		if len(leaves) == 1 {
			i++
			continue
		}
		for k, u := range leaves {
			p.take(centre, u, amount)
			for _, w := range leaves[:k] {
				p.take(u, w, amount)
			}
		}
		p.total += amount * float64(len(leaves)-1)
	}
}

// cycles searches breadth first from source through positive pairs with room, and
// closes a cycle at each vertex that is negative to it.
func (p *packer) cycles(source int32, depth int, parent []int32) {
	reached, allowance := []int32{source}, param.CyclePairs+param.CyclePairsPerDegree*p.g.Degree(source)
	parent[source] = source
	path := func(v int32) (room float64, length int) {
		for room = 1e308; v != source && room > 0; v, length = parent[v], length+1 {
			room = min(room, p.room(v, parent[v]))
		}
		return room, length
	}
	for i := 0; i < len(reached) && allowance > 0; i++ {
		v := reached[i]
		room, length := path(v)
		neighbors, weights := p.g.Neighbors(v)
		for k := 0; k < len(neighbors) && room > 0 && length < depth && allowance > 0; k++ {
			u := neighbors[k]
			if allowance--; weights[k] <= 0 || parent[u] != none || p.room(v, u) <= 0 {
				continue
			}
			parent[u], reached = v, append(reached, u)
			if amount := min(room, p.room(v, u), -p.room(source, u)); amount > 0 {
				p.take(source, u, amount)
				for w := u; w != source; w = parent[w] {
					p.take(w, parent[w], amount)
				}
				p.total += amount
				room -= amount
			}
		}
	}
	for _, v := range reached {
		parent[v] = none
	}
	p.budget.Spend(20 + 4*len(reached))
}
