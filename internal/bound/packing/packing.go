package packing

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/bound/cuts"
	"github.com/localcc/localcc/internal/problem"
)

const none = -1

// packer packs conflicts into the pairs' costs, greedily. A conflict is some positive
// and some negative pairs, of which every clustering violates at least so many.
type packer struct {
	g       *graph.Graph
	rules   *problem.Rules
	weights []float64
	budget  *effort.Budget
	// left is what is left of each listed pair's cost, with the sign of its weight, and pairAt
	// numbers the pair in each slot. A pair that cannot be together is never violated as
	// a negative one, so it has no limit.
	left   []float64
	pairAt []int32
	// spent marks unlisted pairs by hash. A collision only wastes a pair.
	spent []uint64
	shift int

	conflict cuts.Conflict
	record   func(c *cuts.Conflict, amount float64)
	total    float64
}

// Packing is a lower bound, and what it leaves of the pairs' costs.
type Packing struct {
	Bound float64
	p     *packer
}

// Pack bounds the sum of weights[v] * error(v), in linear memory. It stops early, with a
// smaller bound, when the budget is out. Unless record is nil, it is told what is packed.
func Pack(of *problem.Problem, weights []float64, record func(c *cuts.Conflict, amount float64), budget *effort.Budget) Packing {
	const roundingError = 1e-10
	g := of.Graph
	if g.Dense() && !g.Bipartite() && g.N() > MostPackedMatrix {
		return Packing{Bound: packMatrix(g, weights, budget) * (1 - roundingError)}
	}
	if budget.Out() {
		return Packing{}
	}
	p := &packer{g: g, rules: of.Rules, weights: weights, budget: budget, record: record}
	if !p.load() {
		return Packing{}
	}
	if g.Missing() > 0 || len(of.Rules.Quotas()) > 0 || g.Dense() {
		p.packAroundVertices()
	}
	p.packListedCycles()
	return Packing{p.total * (1 - roundingError), p}
}

// Left is the share of a listed pair's cost that the packing has not taken. Pairs that are
// in many conflicts have little left, and are the ones that good clusterings violate.
func (k Packing) Left(u, v int32) float64 {
	if k.p == nil {
		return 1
	}
	slot := k.p.g.Slot(u, v)
	if cost := k.p.g.WeightAt(slot) * (k.p.weights[u] + k.p.weights[v]); cost != 0 {
		return min(1, max(0, k.p.left[k.p.pairAt[slot]]/cost))
	}
	return 1
}

// load fills in the costs, counts the errors that every clustering has, and reports whether the budget lasted.
func (p *packer) load() bool {
	g := p.g
	p.left, p.pairAt = make([]float64, 0, g.Pairs()), make([]int32, g.Slots())
	filled := make([]int32, g.N())
	for v := range int32(g.N()) {
		p.total += p.weights[v] * g.Fixed(v)
		neighbors, weights := g.Neighbors(v)
		for i := int(filled[v]); i < len(neighbors); i++ {
			u, pair := neighbors[i], int32(len(p.left))
			cost := weights[i] * (p.weights[u] + p.weights[v])
			if p.rules.Apart(u, v) {
				p.total, cost = p.total+max(0, cost), math.Inf(-1)
			}
			p.left, p.pairAt[g.FirstSlot(v)+i], p.pairAt[g.FirstSlot(u)+int(filled[u])] = append(p.left, cost), pair, pair
			filled[u]++
		}
		if p.budget.Spend(8 * len(neighbors)); p.budget.Out() {
			return false
		}
	}
	return true
}

// pairsAt returns v's neighbours and the numbers of those pairs.
func (p *packer) pairsAt(v int32) (neighbors, pairs []int32) {
	neighbors, _ = p.g.Neighbors(v)
	return neighbors, p.pairAt[p.g.FirstSlot(v):][:len(neighbors)]
}

// packAroundVertices packs the conflicts whose negative pairs need not be listed, from the heaviest vertex down.
func (p *packer) packAroundVertices() {
	g := p.g
	hashBits := bits.Len(uint(SpentBitsPerPair * (g.Pairs() + 64)))
	p.spent, p.shift = make([]uint64, 1<<hashBits/64), 64-hashBits
	type ranked struct {
		vertex int32
		weight float32
	}
	order := make([]ranked, g.N())
	for v := range int32(g.N()) {
		order[v] = ranked{v, float32(math.Log(g.Positive(v) * p.weights[v]))}
	}
	slices.SortFunc(order, func(a, b ranked) int { return cmp.Or(cmp.Compare(b.weight, a.weight), cmp.Compare(a.vertex, b.vertex)) })
	p.budget.Spend(150 * len(order))
	sequence := make([]int32, len(order))
	for i := range order {
		sequence[i] = order[i].vertex
	}
	if g.N() > effort.CachedVertices {
		sequence = g.WithNeighbors(sequence)
		p.budget.Spend(2 * g.Pairs())
	}
	each := func(pack func(v int32)) {
		for i := 0; i < len(sequence) && !p.budget.Out(); i++ {
			pack(sequence[i])
		}
	}
	if !g.Bipartite() || len(p.rules.Quotas()) > 0 {
		each((&starPacker{packer: p}).pack)
	}
	if g.Bipartite() && g.Missing() > 0 {
		each((&spiderPacker{packer: p, next: make([]int32, g.N())}).pack)
	}
	paths := &pathPacker{packer: p, parent: slices.Repeat([]step{{vertex: none}}, g.N())}
	for _, paths.depth = range CycleDepths {
		each(paths.pack)
	}
}

func (p *packer) hash(u, v int32) (word int, bit uint64) {
	h := (uint64(min(u, v))<<32 | uint64(max(u, v))) * 0x9e3779b97f4a7c15
	h = (h ^ h>>32) * 0xbf58476d1ce4e5b9 >> p.shift
	return int(h / 64), 1 << (h % 64)
}

// repulsion is what is left of the cost of any pair if it is negative, and otherwise at most 0.
func (p *packer) repulsion(u, v int32) float64 {
	p.budget.Spend(40)
	if slot := p.g.Slot(u, v); slot >= 0 {
		return -p.left[p.pairAt[slot]]
	}
	if p.isSpent(u, v) {
		return 0
	}
	return p.unlisted(u, v)
}

// unlisted is the whole cost of an unlisted pair.
func (p *packer) unlisted(u, v int32) float64 {
	if p.rules.Apart(u, v) {
		return math.Inf(1)
	}
	return -p.g.Unlisted(u, v) * (p.weights[u] + p.weights[v])
}

func (p *packer) isSpent(u, v int32) bool {
	word, bit := p.hash(u, v)
	return p.spent[word]&bit != 0 && !p.rules.Apart(u, v)
}

// takePositive adds a listed positive pair to the conflict, and takes the amount from it.
func (p *packer) takePositive(u, v, pair int32, amount float64) {
	p.left[pair] -= amount
	p.conflict.Apart = append(p.conflict.Apart, graph.Pair{u, v})
}

// takeNegative is takePositive for any negative pair.
func (p *packer) takeNegative(u, v int32, amount float64) {
	if slot := p.g.Slot(u, v); slot >= 0 {
		p.left[p.pairAt[slot]] += amount
	} else {
		word, bit := p.hash(u, v)
		p.spent[word] |= bit
	}
	p.conflict.Together = append(p.conflict.Together, graph.Pair{u, v})
	p.budget.Spend(40)
}

// commit counts the conflict, of which so many pairs are violated, and starts the next.
func (p *packer) commit(least int, amount float64) {
	p.total += amount * float64(least)
	if p.conflict.Least = least; p.record != nil {
		p.record(&p.conflict, amount)
	}
	p.conflict.Reset(0)
}
