package rules

import (
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/bound"
	"github.com/localcc/localcc/internal/problem"
)

// PairRules is the bound of Heidrich, Irmai and Andres (2024), for any weights
// and in linear memory. Two vertices that agree on too much to be parted are
// forced together, two that disagree on too much are forced apart, and caps are
// refuted if that forces too many errors on a vertex.
type PairRules struct {
	problem *problem.Problem
	g       *graph.Graph
	caps    []float64
	budget  *effort.Budget

	v       int32     // the vertex that others are compared with
	weight  []float64 // of v's listed pairs
	listed  []bool
	against float64 // v's conflict with a vertex on its side that lists nothing
	seen    []int32
	visit   int32
	// occupancy holds one class, as cluster 0, while its neighbours are looked at.
	occupancy *problem.Occupancy
}

// NewPairRules returns the rules for a problem.
func NewPairRules(p *problem.Problem) *PairRules {
	g := p.Graph
	return &PairRules{problem: p, occupancy: p.Rules.NewOccupancy(), g: g, weight: make([]float64, g.N()), listed: make([]bool, g.N()), seen: make([]int32, g.N())}
}

func (p *PairRules) focus(v int32) {
	old, _ := p.g.Neighbors(p.v)
	for _, w := range old {
		p.listed[w] = false
	}
	p.v = v
	neighbors, weights := p.g.Neighbors(v)
	for i, w := range neighbors {
		p.weight[w], p.listed[w] = weights[i], true
	}
	p.weighAgainst(v)
	p.budget.Spend(len(old))
}

// weighAgainst sets against for a vertex of u's size.
func (p *PairRules) weighAgainst(u int32) {
	neighbors, weights := p.g.Neighbors(p.v)
	p.against = 0
	for i, w := range neighbors {
		p.against += conflict(weights[i], -p.g.Repulsion(u, w))
	}
	p.budget.Spend(len(neighbors))
}

// conflict is the least error that a third vertex causes two members of one
// cluster, whose pairs with it weigh a and b.
func conflict(a, b float64) float64 {
	if a < b {
		a, b = b, a
	}
	if a <= 0 || b >= 0 {
		return 0
	}
	return min(a, -b)
}

// compare reports whether the caps of the focus and u leave no room for them to
// be together, and to be apart.
func (p *PairRules) compare(u int32) (apart, together bool) {
	g, between := p.g, p.g.Unlisted(p.v, u)
	if p.listed[u] {
		between = p.weight[u]
	}
	ifTogether, ifApart := 2*max(0, -between), 2*max(0, between)
	if g.Side(u) == g.Side(p.v) { // otherwise they have no third vertex in common
		if g.Sized() {
			p.weighAgainst(u)
		}
		ifTogether += p.against - conflict(between, -g.Repulsion(u, u))
		neighbors, weights := g.Neighbors(u)
		for i, w := range neighbors {
			if b := weights[i]; p.listed[w] {
				ifTogether += conflict(p.weight[w], b) - conflict(p.weight[w], -g.Repulsion(u, w))
				ifApart += max(0, min(p.weight[w], b))
			} else if w != p.v {
				ifTogether += conflict(b, -g.Repulsion(p.v, w))
			}
		}
		p.budget.Spend(6 * len(neighbors))
	}
	room := (p.caps[u] + p.caps[p.v]) * (1 + 4*bound.RoundingError)
	return ifTogether > room+bound.RoundingError*p.against, ifApart > room
}

// Refute looks at the suspects in order, for as long as the budget lasts.
func (p *PairRules) Refute(caps []float64, suspects []int32, budget *effort.Budget) bool {
	p.caps, p.budget = caps, budget
	suspects = slices.DeleteFunc(slices.Clone(suspects), func(v int32) bool { return !bound.NonSingleton(p.problem, caps, v) })
	sets, half := graph.Sets(graph.Singletons(p.g.N())), budget.Left()/2
	budget.Spend(4 * p.g.N())
	if links := p.g.Links(); links != nil {
		for _, pair := range links.Must {
			sets.Union(pair[0], pair[1])
		}
	}
	for _, v := range suspects {
		if budget.Left() < half || budget.Out() {
			break
		}
		if p.join(v, sets) {
			return true
		}
	}
	classes := sets.Partition()
	done := make([]bool, classes.Len())
	for _, v := range suspects {
		if c := classes.Of[v]; !done[c] && !budget.Out() {
			if done[c] = true; p.overloaded(classes, c) {
				return true
			}
		}
	}
	return false
}

// join unites v with the vertices within two steps that it cannot be parted from.
// It reports whether one of them cannot be with it either.
func (p *PairRules) join(v int32, sets graph.Sets) (contradiction bool) {
	g := p.g
	p.focus(v)
	p.visit++
	p.seen[v] = p.visit
	consider := func(u int32) {
		if p.seen[u] == p.visit {
			return
		}
		p.seen[u] = p.visit
		most := min(g.Positive(u), g.Positive(v)) // bounds the cost of parting them
		if p.listed[u] {
			most += max(0, p.weight[u])
		}
		if most <= p.caps[u]+p.caps[v] {
			return
		}
		if apart, together := p.compare(u); together {
			sets.Union(u, v)
			contradiction = contradiction || apart
		}
	}
	neighbors, _ := g.Neighbors(v)
	for i := 0; i < len(neighbors) && !p.budget.Out(); i++ {
		consider(neighbors[i])
		further, _ := g.Neighbors(neighbors[i])
		for _, u := range further {
			consider(u)
		}
		p.budget.Spend(3 * len(further))
	}
	return contradiction
}

// overloaded reports whether a member of class c has too many forced errors.
func (p *PairRules) overloaded(classes *graph.Partition, c int32) bool {
	g, members := p.g, classes.Members(c)
	// seen marks a class as nearby, and then as barred.
	p.visit += 2
	near, barred := p.visit-1, p.visit
	nearby, size := []int32{c}, [2]float64{}
	p.seen[c] = near
	for _, v := range members {
		neighbors, _ := g.Neighbors(v)
		for _, u := range neighbors {
			if other := classes.Of[u]; p.seen[other] < near {
				p.seen[other], nearby = near, append(nearby, other)
			}
		}
		size[g.Side(v)] += g.Size(v)
	}
	for _, other := range p.withoutRoom(classes, nearby) {
		p.seen[other] = barred
	}
	for _, v := range members {
		p.focus(v)
		for _, other := range nearby {
			if p.budget.Out() {
				break
			}
			if p.seen[other] != barred && slices.ContainsFunc(classes.Members(other), p.mustPart) {
				p.seen[other] = barred
			}
		}
	}
	return p.seen[c] == barred || slices.ContainsFunc(members, func(v int32) bool {
		forced, strangers := g.Fixed(v), size[g.Facing(v)]
		if g.Sized() { // unlike counts, sizes do not cancel exactly
			strangers *= 1 - bound.RoundingError
		}
		if !g.Bipartite() {
			strangers -= g.Size(v)
		}
		neighbors, weights := g.Neighbors(v)
		for i, u := range neighbors {
			if other := classes.Of[u]; other == c {
				forced += max(0, -weights[i])
				strangers -= g.Size(u)
			} else if p.seen[other] == barred {
				forced += max(0, weights[i])
			}
		}
		return forced+g.Missing()*g.Size(v)*max(0, strangers) > p.caps[v]*(1+4*bound.RoundingError)
	})
}

func (p *PairRules) mustPart(u int32) bool {
	if u == p.v {
		return false
	}
	apart, _ := p.compare(u)
	return apart
}

// withoutRoom returns those of the nearby classes that a quota keeps out of the
// first one's cluster. That includes the first, if it breaks one alone.
func (p *PairRules) withoutRoom(classes *graph.Partition, nearby []int32) (barred []int32) {
	if p.occupancy == nil {
		return nil
	}
	members := classes.Members(nearby[0])
	if !p.occupancy.Admits(members, 0) {
		return nearby[:1]
	}
	for _, v := range members {
		p.occupancy.Add(v, 0, 1)
	}
	for _, other := range nearby[1:] {
		if p.budget.Spend(20 * len(classes.Members(other))); !p.occupancy.Admits(classes.Members(other), 0) {
			barred = append(barred, other)
		}
	}
	for _, v := range members {
		p.occupancy.Add(v, 0, -1)
	}
	return barred
}
