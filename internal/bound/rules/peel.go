package rules

import (
	"math"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/bound"
)

// Peeler refutes caps by looking at the cluster of one vertex, the hub, in a graph whose pairs all weigh +1 or -1. A
// vertex's error depends on its own cluster alone, so it asks whether the hub has any cluster in which all members
// are within their caps.
//
// Let N[u] be u and its positive neighbours. In a cluster C of size s, a member u has the error
// s + |N[u]| - 2 |C ∩ N[u]|, so it needs (s + |N[u]| - cap) / 2 of N[u] inside. The candidates for C that
// cannot have as many are peeled away, as for a k-core. Ranges of s are peeled together and then
// halved, so the cost does not grow with the number of sizes that fail.
type Peeler struct {
	g      *graph.Graph
	caps   []float64
	budget *effort.Budget

	hub       int32
	near      []bool  // marks N[hub]
	candidate []bool  // marks the vertices that may still be in the hub's cluster
	inside    []int32 // by vertex u, the candidates in N[u]
	shared    []int32 // by vertex u, the candidates in both N[u] and N[hub]
	peeled    []int32 // the former candidates, in the order of their removal
}

// NewPeeler returns a Peeler for a graph on which CanPeel.
func NewPeeler(g *graph.Graph) *Peeler {
	return &Peeler{
		g:         g,
		near:      make([]bool, g.N()),
		candidate: make([]bool, g.N()),
		inside:    make([]int32, g.N()),
		shared:    make([]int32, g.N()),
	}
}

// CanPeel reports whether g has one side, and its listed pairs weigh +1 and all others -1.
func CanPeel(g *graph.Graph) bool { return g.Unit() && !g.Bipartite() }

// wholeCap is the cap of u as a number of pairs.
func (p *Peeler) wholeCap(u int32) int {
	return int(math.Min(p.caps[u]*(1+bound.RoundingError), 2*float64(p.g.N())))
}

// need is how many of N[u] a cluster of size s that holds u must hold.
func (p *Peeler) need(u int32, s int) int { return (s + p.g.Degree(u) + 2 - p.wholeCap(u)) >> 1 }

// visitClosed visits N[v].
func (p *Peeler) visitClosed(v int32, visit func(u int32)) {
	visit(v)
	neighbors, _ := p.g.Neighbors(v)
	for _, u := range neighbors {
		visit(u)
	}
}

// Refute reports whether it can prove that the hub has no cluster of any size within the caps.
func (p *Peeler) Refute(caps []float64, hub int32, budget *effort.Budget) bool {
	p.caps = caps
	p.hub = hub
	p.budget = budget
	candidates := p.firstCandidates()
	for _, u := range candidates {
		p.inside[u] = 0
		p.shared[u] = 0
	}
	for _, u := range candidates {
		if budget.Out() {
			return false
		}
		p.count(u, 1)
	}
	p.peeled = p.peeled[:0]
	ideal := p.g.Degree(hub) + 1 // each vertex more or less than N[hub] is an error of the hub
	return p.refuteSizes(candidates, max(1, ideal-p.wholeCap(hub)), ideal+p.wholeCap(hub))
}

// firstCandidates marks and returns the vertices u that the caps of u and the hub allow in one cluster.
// There, each vertex that is in only one of N[u] and N[hub] is an error of u or of the hub.
func (p *Peeler) firstCandidates() (candidates []int32) {
	g := p.g
	clear(p.near)
	clear(p.candidate)
	clear(p.shared)
	p.visitClosed(p.hub, func(w int32) {
		p.near[w] = true
		p.visitClosed(w, func(u int32) { p.shared[u]++ })
		p.budget.Spend(g.Degree(w))
	})
	for u := range int32(g.N()) {
		inOnlyOne := g.Degree(u) + g.Degree(p.hub) + 2 - 2*int(p.shared[u])
		if inOnlyOne <= p.wholeCap(u)+p.wholeCap(p.hub) {
			p.candidate[u] = true
			candidates = append(candidates, u)
		}
	}
	p.budget.Spend(2 * g.N())
	return candidates
}

// count adds w to the counts of the vertices in N[w] if step is 1, and takes it away if step is -1.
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
	if int(p.inside[u]) < p.need(u, lo) {
		return false
	}
	places := hi // for members of N[u]
	if !p.near[u] {
		places-- // the hub takes one
	}
	if places < p.need(u, hi) {
		return false
	}
	// What u and the hub need must overlap by this much to fit in the cluster. It depends only on the parity of s.
	overlap := func(s int) int { return p.need(u, s) + p.need(p.hub, s) - s }
	return u == p.hub || int(p.shared[u]) >= min(overlap(lo), overlap(min(hi, lo+1)))
}

// refuteSizes reports whether it can prove that the hub has no cluster of a size in lo..hi.
// It puts back the candidates that it peels.
func (p *Peeler) refuteSizes(candidates []int32, lo, hi int) bool {
	defer p.restore(len(p.peeled))
	for {
		before := len(candidates)
		hi = min(hi, before)
		kept := make([]int32, 0, before)
		for _, u := range candidates {
			if p.budget.Out() {
				return false
			}
			if lo > hi || !p.candidate[p.hub] {
				return true
			}
			if p.fits(u, lo, hi) {
				kept = append(kept, u)
			} else {
				p.peel(u)
			}
		}
		candidates = kept
		p.budget.Spend(20 * before)
		if len(candidates) == before {
			break
		}
	}
	if lo > hi || !p.candidate[p.hub] {
		return true
	}
	if lo == hi {
		return false
	}
	middle := (lo + hi) / 2
	smallRefuted := p.refuteSizes(candidates, lo, middle)
	if !smallRefuted || p.budget.Out() {
		return false
	}
	return p.refuteSizes(candidates, middle+1, hi)
}

func (p *Peeler) peel(u int32) {
	p.candidate[u] = false
	p.peeled = append(p.peeled, u)
	p.count(u, -1)
}

// restore makes candidates again of all peeled vertices but the first keep. It stops when
// the budget is out, as the counts are then not read again.
func (p *Peeler) restore(keep int) {
	for i := len(p.peeled) - 1; i >= keep && !p.budget.Out(); i-- {
		p.candidate[p.peeled[i]] = true
		p.count(p.peeled[i], 1)
	}
	p.peeled = p.peeled[:keep]
}
