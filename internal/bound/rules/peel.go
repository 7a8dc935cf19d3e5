package rules

import (
	"math"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/bound"
)

// Peeler is the one-cluster bound, on complete unit graphs. A vertex's error
// depends on its own cluster alone, so it asks whether a hub has any cluster in
// which all members are within their caps. In a cluster of size s, a member u
// needs (s + |N[u]| - cap) / 2 of N[u] inside; those that cannot have that are
// peeled away as for a k-core. Ranges of s are peeled together and then halved,
// so the cost does not grow with the number of sizes that fail.
type Peeler struct {
	g      *graph.Graph
	caps   []float64
	budget *effort.Budget

	hub     int32
	near    []bool // N[hub]
	alive   []bool
	inside  []int32 // alive members of N[u]
	shared  []int32 // alive members of both N[u] and N[hub]
	dropped []int32
}

// NewPeeler returns a Peeler for a graph on which CanPeel.
func NewPeeler(g *graph.Graph) *Peeler {
	n := g.N()
	return &Peeler{g: g, near: make([]bool, n), alive: make([]bool, n), inside: make([]int32, n), shared: make([]int32, n)}
}

// CanPeel reports whether g is a complete unit graph.
func CanPeel(g *graph.Graph) bool { return g.Unit() && !g.Bipartite() }

func (p *Peeler) limit(u int32) int {
	return int(math.Min(p.caps[u]*(1+bound.RoundingError), 2*float64(p.g.N())))
}

// need is how many of N[u] a cluster of size s that holds u must hold.
func (p *Peeler) need(u int32, s int) int { return (s + p.g.Degree(u) + 2 - p.limit(u)) >> 1 }

// closed visits N[v].
func (p *Peeler) closed(v int32, visit func(u int32)) {
	visit(v)
	neighbors, _ := p.g.Neighbors(v)
	for _, u := range neighbors {
		visit(u)
	}
}

// Refute reports whether the hub has no cluster of any size.
func (p *Peeler) Refute(caps []float64, hub int32, budget *effort.Budget) bool {
	g := p.g
	p.caps, p.hub, p.budget = caps, hub, budget
	clear(p.near)
	clear(p.alive)
	clear(p.shared)
	p.closed(hub, func(w int32) {
		p.near[w] = true
		p.closed(w, func(u int32) { p.shared[u]++ })
		budget.Spend(g.Degree(w))
	})
	var members []int32
	for u := range int32(g.N()) {
		if differ := g.Degree(u) + g.Degree(hub) + 2 - 2*int(p.shared[u]); differ <= p.limit(u)+p.limit(hub) {
			p.alive[u], members = true, append(members, u)
		}
	}
	budget.Spend(2 * g.N())
	for _, u := range members {
		p.inside[u], p.shared[u] = 0, 0
	}
	for _, u := range members {
		if budget.Out() {
			return false
		}
		p.count(u, 1)
	}
	p.dropped = p.dropped[:0]
	return p.halve(members, max(1, g.Degree(hub)+1-p.limit(hub)), g.Degree(hub)+1+p.limit(hub))
}

// count adds w to its neighbours' counts, or with -1 takes it away.
func (p *Peeler) count(w, step int32) {
	sharedStep := int32(0)
	if p.near[w] {
		sharedStep = step
	}
	p.inside[w] += step
	p.shared[w] += sharedStep
	neighbors, _ := p.g.Neighbors(w)
	for _, u := range neighbors {
		p.inside[u] += step
		p.shared[u] += sharedStep
	}
	p.budget.Spend(2 * len(neighbors))
}

// fits reports whether u can share a cluster with the hub at some size in lo..hi.
func (p *Peeler) fits(u int32, lo, hi int) bool {
	if int(p.inside[u]) < p.need(u, lo) || !p.near[u] && hi-p.need(u, hi) < 1 || hi < p.need(u, hi) {
		return false
	}
	overlap := func(s int) int { return p.need(u, s) + p.need(p.hub, s) - s } // depends on the parity of s alone
	return u == p.hub || int(p.shared[u]) >= min(overlap(lo), overlap(min(hi, lo+1)))
}

// halve reports whether every size in lo..hi fails.
func (p *Peeler) halve(members []int32, lo, hi int) bool {
	mark := len(p.dropped)
	defer func() {
		for i := len(p.dropped) - 1; i >= mark && !p.budget.Out(); i-- {
			p.alive[p.dropped[i]] = true
			p.count(p.dropped[i], 1)
		}
		p.dropped = p.dropped[:mark]
	}()
	for before := -1; before != len(members); {
		before, hi = len(members), min(hi, len(members))
		kept := make([]int32, 0, len(members))
		for _, u := range members {
			if p.budget.Out() {
				return false
			}
			if lo > hi || !p.alive[p.hub] {
				return true
			}
			if p.fits(u, lo, hi) {
				kept = append(kept, u)
			} else {
				p.alive[u], p.dropped = false, append(p.dropped, u)
				p.count(u, -1)
			}
		}
		members = kept
		p.budget.Spend(20 * before)
	}
	switch mid := (lo + hi) / 2; {
	case lo > hi || !p.alive[p.hub]:
		return true
	case lo == hi:
		return false
	default:
		return p.halve(members, lo, mid) && !p.budget.Out() && p.halve(members, mid+1, hi)
	}
}
