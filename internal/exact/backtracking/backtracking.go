// Package backtracking decides whether a thin graph has a clustering within the caps.
package backtracking

import (
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/bound"
	"github.com/localcc/localcc/internal/exact"
	"github.com/localcc/localcc/internal/problem"
)

const none = -1

// Above a mean of ThinDegree pairs at a vertex, backtracking has too many clusters to try.
const ThinDegree = 8

// CanBacktrack reports whether a problem is without constraints, and thin enough for Backtrack to be worth trying.
func CanBacktrack(p *problem.Problem) bool {
	return p.Rules == nil && !p.Graph.Dense() && p.Graph.Slots() <= ThinDegree*p.N()
}

// Backtrack decides whether some clustering of a graph without constraints is within the caps, and returns one if so.
// It completes one cluster at a time, each next to the last, and prunes by the errors that are already certain. It has no
// LP, so a step takes nanoseconds however many clusters there are. That suits thin graphs, such as paths, trees and grids.
func Backtrack(g *graph.Graph, caps []float64, budget *effort.Budget) (exact.Verdict, []int32) {
	n := g.N()
	b := &backtracker{g: g, caps: caps, budget: budget, errs: make([]float64, n), places: slices.Repeat([]place{{none, none}}, n)}
	for v := range int32(n) {
		if b.errs[v] = g.Fixed(v); b.over(v) {
			return exact.Refuted, nil
		}
	}
	labels := make([]int32, n)
	for v := range int32(n) {
		if b.places[v].cluster == none {
			if verdict := b.solveComponent(v); verdict != exact.Satisfied {
				return verdict, nil
			}
		}
		labels[v] = b.places[v].cluster
	}
	return exact.Satisfied, labels
}

type backtracker struct {
	g      *graph.Graph
	caps   []float64
	budget *effort.Budget
	// errs holds the weight of each vertex's pairs that are decided and violated.
	errs   []float64
	places []place
	// members lists the placed vertices, cluster by cluster.
	members []int32
	// waiting is a tree of stacks, which hold the vertices that were left out of a cluster.
	waiting []waiter
	trail   []former
	choices []choice
	cursor
}

// place is a vertex's cluster, and the last that it was left out of. A cluster is numbered by its first member.
type place struct{ cluster, outOf int32 }

type waiter struct{ vertex, below int32 }

type former struct {
	vertex int32
	place
	err float64
}

// cursor is at a neighbour of a member of the open cluster, which starts at first. top is that of the stack.
type cursor struct{ first, member, neighbor, top int32 }

// choice is a decision whose other side is still to come.
type choice struct {
	cursor
	vertex                  int32
	joins                   bool
	trail, members, waiting int
}

func (b *backtracker) solveComponent(v int32) exact.Verdict {
	b.trail, b.choices, b.members, b.waiting = b.trail[:0], b.choices[:0], b.members[:0], b.waiting[:0]
	b.top = none
	for b.open(v); !b.budget.Out(); {
		u := b.nextNeighbor()
		if u == none {
			if u = b.nextWaiting(); u == none {
				return exact.Satisfied
			}
			b.open(u)
			continue
		}
		joins := b.attraction(u) > 0
		b.choices = append(b.choices, choice{b.cursor, u, !joins, len(b.trail), len(b.members), len(b.waiting)})
		for !b.decide(u, joins) {
			if len(b.choices) == 0 {
				return exact.Refuted
			}
			u, joins = b.undo()
		}
	}
	return exact.Undecided
}

func (b *backtracker) open(v int32) {
	b.save(v)
	b.first, b.member, b.neighbor = int32(len(b.members)), int32(len(b.members)), 0
	b.places[v].cluster, b.members = v, append(b.members, v)
}

// nextNeighbor returns an undecided vertex with a positive pair into the open cluster. No other is of use there.
func (b *backtracker) nextNeighbor() int32 {
	for cluster := b.members[b.first]; int(b.member) < len(b.members); b.member, b.neighbor = b.member+1, 0 {
		neighbors, weights := b.g.Neighbors(b.members[b.member])
		for b.budget.Spend(10); int(b.neighbor) < len(neighbors); b.neighbor++ {
			if u := neighbors[b.neighbor]; weights[b.neighbor] > 0 && b.places[u].cluster == none && b.places[u].outOf != cluster {
				return u
			}
			b.budget.Spend(3)
		}
	}
	return none
}

func (b *backtracker) nextWaiting() int32 {
	for ; b.top != none; b.top = b.waiting[b.top].below {
		if b.budget.Spend(5); b.places[b.waiting[b.top].vertex].cluster == none {
			return b.waiting[b.top].vertex
		}
	}
	return none
}

func (b *backtracker) attraction(u int32) (sum float64) {
	for _, v := range b.members[b.first:] {
		sum += b.g.Weight(u, v)
	}
	b.budget.Spend(15 * len(b.members[b.first:]))
	return sum
}

// decide puts u in the open cluster or leaves it out, and reports whether the caps still hold.
func (b *backtracker) decide(u int32, joins bool) bool {
	cluster, mates := b.members[b.first], b.members[b.first:]
	b.save(u)
	b.budget.Spend(30 + 5*b.g.Degree(u) + 15*len(mates))
	if joins {
		b.places[u].cluster, b.members = cluster, append(b.members, u)
		for _, v := range mates {
			if w := b.g.Weight(u, v); w < 0 && !b.violate(u, v, -w) {
				return false
			}
		}
	} else {
		b.places[u].outOf, b.waiting, b.top = cluster, append(b.waiting, waiter{u, b.top}), int32(len(b.waiting))
	}
	neighbors, weights := b.g.Neighbors(u)
	for i, v := range neighbors {
		if at := b.places[v]; weights[i] > 0 && (joins && at.outOf == cluster || !joins && at.cluster == cluster) && !b.violate(u, v, weights[i]) {
			return false
		}
	}
	return true
}

func (b *backtracker) violate(u, v int32, weight float64) (within bool) {
	b.save(v) // u has been saved
	b.errs[u] += weight
	b.errs[v] += weight
	return !b.over(u) && !b.over(v)
}

func (b *backtracker) over(v int32) bool { return b.errs[v] > b.caps[v]*(1+4*bound.RoundingError) }

func (b *backtracker) save(v int32) { b.trail = append(b.trail, former{v, b.places[v], b.errs[v]}) }

// undo goes back to the last choice, and returns its other side.
func (b *backtracker) undo() (u int32, joins bool) {
	c := b.choices[len(b.choices)-1]
	for _, was := range slices.Backward(b.trail[c.trail:]) {
		b.places[was.vertex], b.errs[was.vertex] = was.place, was.err
	}
	b.choices, b.trail, b.members, b.waiting = b.choices[:len(b.choices)-1], b.trail[:c.trail], b.members[:c.members], b.waiting[:c.waiting]
	b.cursor = c.cursor
	return c.vertex, c.joins
}
