package rules

import (
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/bound"
	"github.com/localcc/localcc/internal/problem"
)

// PairRules is the bound of Heidrich, Irmai and Andres (2024), for any weights and in linear memory.
// Two vertices that agree on too much to be parted within their caps are forced together, and two that
// disagree on too much are forced apart. A class is a set of vertices that are forced together. The caps
// are refuted if the classes, and the pairs that are forced apart, put too much error on a vertex.
type PairRules struct {
	problem *problem.Problem
	g       *graph.Graph
	caps    []float64
	budget  *effort.Budget

	// focus is the vertex that others are compared with. listed marks its neighbours,
	// and weight has its pairs with them.
	focus  int32
	listed []bool
	weight []float64
	// strangerConflict is the sum of the conflicts between the focus and a vertex on its side that lists no pair.
	strangerConflict float64

	// mark is by vertex or by class. Each use takes new stamps, so it never has to be cleared.
	mark  []int32
	stamp int32
	// occupancy holds one class, as cluster 0, while its neighbours are looked at. It is nil without quotas.
	occupancy *problem.Occupancy
}

// NewPairRules returns the rules for a problem.
func NewPairRules(p *problem.Problem) *PairRules {
	return &PairRules{
		problem:   p,
		g:         p.Graph,
		listed:    make([]bool, p.N()),
		weight:    make([]float64, p.N()),
		mark:      make([]int32, p.N()),
		occupancy: p.Rules.NewOccupancy(),
	}
}

func (p *PairRules) focusOn(v int32) {
	old, _ := p.g.Neighbors(p.focus)
	for _, w := range old {
		p.listed[w] = false
	}
	p.focus = v
	neighbors, weights := p.g.Neighbors(v)
	for i, w := range neighbors {
		p.listed[w] = true
		p.weight[w] = weights[i]
	}
	p.strangerConflict = p.conflictWithStranger(v)
	p.budget.Spend(len(old))
}

// conflictWithStranger sums the conflicts between the focus and a vertex of u's size that lists no pair.
func (p *PairRules) conflictWithStranger(u int32) (sum float64) {
	neighbors, weights := p.g.Neighbors(p.focus)
	for i, w := range neighbors {
		sum += conflict(weights[i], -p.g.Repulsion(u, w))
	}
	p.budget.Spend(len(neighbors))
	return sum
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

// compare reports whether the caps force the focus and u apart, and whether they force them together. It bounds
// the sum of their errors in each case. If they are together, a third vertex costs them its conflict. If they are
// apart, a third vertex is apart from one of them, and so costs the lesser of its pairs if both are positive.
func (p *PairRules) compare(u int32) (apart, together bool) {
	g := p.g
	between := g.Unlisted(p.focus, u)
	if p.listed[u] {
		between = p.weight[u]
	}
	ifTogether, ifApart := 2*max(0, -between), 2*max(0, between)
	if g.Side(u) == g.Side(p.focus) { // otherwise they have no third vertex in common
		if g.Sized() {
			p.strangerConflict = p.conflictWithStranger(u)
		}
		// Start as if u listed no pair, and correct that for each pair that it lists.
		ifTogether += p.strangerConflict - conflict(between, -g.Repulsion(u, u))
		neighbors, weights := g.Neighbors(u)
		for i, w := range neighbors {
			if b := weights[i]; p.listed[w] {
				ifTogether += conflict(p.weight[w], b) - conflict(p.weight[w], -g.Repulsion(u, w))
				ifApart += max(0, min(p.weight[w], b))
			} else if w != p.focus {
				ifTogether += conflict(b, -g.Repulsion(p.focus, w))
			}
		}
		p.budget.Spend(6 * len(neighbors))
	}
	room := (p.caps[u] + p.caps[p.focus]) * (1 + 4*bound.RoundingError)
	return ifTogether > room+bound.RoundingError*p.strangerConflict, ifApart > room
}

// Refute reports whether it can prove that no clustering meets the caps.
// The suspects are the vertices most likely to break their caps. It looks around them in order while the budget
// lasts.
func (p *PairRules) Refute(caps []float64, suspects []int32, budget *effort.Budget) bool {
	p.caps = caps
	p.budget = budget
	canBeAlone := func(v int32) bool { return !bound.NonSingleton(p.problem, caps, v) }
	suspects = slices.DeleteFunc(slices.Clone(suspects), canBeAlone)
	reserved := budget.Left() / 2 // for looking at the classes
	sets := graph.Sets(graph.Singletons(p.g.N()))
	budget.Spend(4 * p.g.N())
	if links := p.g.Links(); links != nil {
		for _, pair := range links.Must {
			sets.Union(pair[0], pair[1])
		}
	}
	for _, v := range suspects {
		if budget.Left() < reserved || budget.Out() {
			break
		}
		contradiction := p.join(v, sets)
		if contradiction {
			return true
		}
	}
	classes := sets.Partition()
	done := make([]bool, classes.Len())
	for _, v := range suspects {
		c := classes.Of[v]
		if done[c] || budget.Out() {
			continue
		}
		done[c] = true
		if p.overloaded(classes, c) {
			return true
		}
	}
	return false
}

// join unites v with the vertices within two steps that are forced together with it.
// It reports whether one of those vertices is also forced apart from v.
func (p *PairRules) join(v int32, sets graph.Sets) (contradiction bool) {
	g := p.g
	p.focusOn(v)
	p.stamp++
	p.mark[v] = p.stamp
	consider := func(u int32) {
		if p.mark[u] == p.stamp {
			return
		}
		p.mark[u] = p.stamp
		mostIfApart := min(g.Positive(u), g.Positive(v))
		if p.listed[u] {
			mostIfApart += max(0, p.weight[u])
		}
		if mostIfApart <= p.caps[u]+p.caps[v] {
			return
		}
		apart, together := p.compare(u)
		if together {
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

// overloaded reports whether class c cannot be in one cluster, or forces a member over its cap.
func (p *PairRules) overloaded(classes *graph.Partition, c int32) bool {
	barred := p.markBarred(classes, c)
	if p.mark[c] == barred {
		return true
	}
	g := p.g
	var sizeBySide [2]float64
	for _, v := range classes.Members(c) {
		sizeBySide[g.Side(v)] += g.Size(v)
	}
	for _, v := range classes.Members(c) {
		unlisted := sizeBySide[g.Facing(v)] // becomes the size of the members whose pair with v is not listed
		if g.Sized() {                      // unlike counts, sizes do not cancel exactly
			unlisted *= 1 - bound.RoundingError
		}
		if !g.Bipartite() {
			unlisted -= g.Size(v)
		}
		forced := g.Fixed(v)
		neighbors, weights := g.Neighbors(v)
		for i, u := range neighbors {
			if other := classes.Of[u]; other == c {
				forced += max(0, -weights[i])
				unlisted -= g.Size(u)
			} else if p.mark[other] == barred {
				forced += max(0, weights[i])
			}
		}
		if forced+g.Missing()*g.Size(v)*max(0, unlisted) > p.caps[v]*(1+4*bound.RoundingError) {
			return true
		}
	}
	return false
}

// markBarred marks the classes next to class c that cannot share its cluster, and returns
// their stamp. It marks c itself if the members of c cannot all be together.
func (p *PairRules) markBarred(classes *graph.Partition, c int32) (barred int32) {
	p.stamp += 2
	near, barred := p.stamp-1, p.stamp
	nearby := []int32{c}
	p.mark[c] = near
	for _, v := range classes.Members(c) {
		neighbors, _ := p.g.Neighbors(v)
		for _, u := range neighbors {
			if other := classes.Of[u]; p.mark[other] < near {
				p.mark[other] = near
				nearby = append(nearby, other)
			}
		}
	}
	for _, other := range p.barredByQuotas(classes, nearby) {
		p.mark[other] = barred
	}
	for _, v := range classes.Members(c) {
		p.focusOn(v)
		for _, other := range nearby {
			if p.budget.Out() {
				break
			}
			if p.mark[other] != barred && slices.ContainsFunc(classes.Members(other), p.forcedApart) {
				p.mark[other] = barred
			}
		}
	}
	return barred
}

// forcedApart reports whether u cannot be with the focus.
func (p *PairRules) forcedApart(u int32) bool {
	if u == p.focus {
		return false
	}
	apart, _ := p.compare(u)
	return apart
}

// barredByQuotas returns the nearby classes that a quota keeps out of the cluster of nearby[0].
// If that class breaks a quota on its own, it is the one returned.
func (p *PairRules) barredByQuotas(classes *graph.Partition, nearby []int32) (barred []int32) {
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
		p.budget.Spend(20 * len(classes.Members(other)))
		if !p.occupancy.Admits(classes.Members(other), 0) {
			barred = append(barred, other)
		}
	}
	for _, v := range members {
		p.occupancy.Add(v, 0, -1)
	}
	return barred
}
