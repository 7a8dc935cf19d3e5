// Package backtracking decides whether a graph without constraints has a clustering that keeps the error of each
// vertex within its cap.
//
// It completes one cluster at a time, the open cluster. Each vertex with a positive pair into that cluster either
// joins it or is left out, and the next cluster opens at the vertex that was left out last. No other vertex need be
// tried, as splitting a cluster that positive pairs do not connect raises no error. A branch ends when the pairs that
// are already violated put a vertex above its cap.
//
// There is no LP, so a step takes nanoseconds however many clusters there are. That suits thin graphs, such as paths,
// trees and grids.
package backtracking

import (
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/bound"
	"github.com/localcc/localcc/internal/exact"
	"github.com/localcc/localcc/internal/problem"
)

// thinDegree is the highest mean degree of a thin graph. Above it there are too many clusters to try.
const thinDegree = 8

// none stands for no vertex, cluster or index.
const none = -1

// CanBacktrack reports whether a problem is without constraints, and thin enough for Decide to be worth trying.
func CanBacktrack(p *problem.Problem) bool {
	return p.Rules == nil && !p.Graph.Dense() && p.Graph.Slots() <= thinDegree*p.N()
}

// Decide says whether some clustering of a graph is within the caps, and returns one if so.
func Decide(g *graph.Graph, caps []float64, budget *effort.Budget) (exact.Verdict, []int32) {
	n := g.N()
	b := &backtracker{
		g:      g,
		caps:   caps,
		budget: budget,
		errs:   make([]float64, n),
		places: slices.Repeat([]place{{none, none}}, n),
	}
	for v := range int32(n) {
		b.errs[v] = g.Fixed(v)
		if b.aboveCap(v) {
			return exact.Refuted, nil
		}
	}
	labels := make([]int32, n)
	for v := range int32(n) {
		if b.places[v].cluster == none {
			verdict := b.solveComponent(v)
			if verdict != exact.Satisfied {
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

	errs    []float64 // the weight of each vertex's pairs that are decided and violated
	places  []place   // by vertex
	members []int32   // the placed vertices, cluster by cluster
	// leftOut holds a linked stack of the vertices that were left out of a cluster. Popping only moves
	// cursor.top, so restoring the cursor restores the stack.
	leftOut []stackEntry
	cursor  cursor
	trail   []savedVertex
	choices []choice
}

// place is a vertex's cluster, and the last cluster that it was left out of. A cluster is named by its first member.
type place struct{ cluster, outOf int32 }

type stackEntry struct{ vertex, below int32 }

// cursor says how far the search has come.
type cursor struct {
	first    int32 // the index in members at which the open cluster starts
	member   int32 // the index in members of the vertex whose neighbours are being decided
	neighbor int32 // the index among those neighbours
	top      int32 // the index in leftOut of the top of the stack
}

// savedVertex is the state of a vertex before a change.
type savedVertex struct {
	vertex int32
	place  place
	err    float64
}

// choice is the side of a branching that is still to come, and the state to return to for it.
type choice struct {
	vertex                  int32
	joins                   bool
	cursor                  cursor
	trail, members, leftOut int // the lengths of those lists
}

// solveComponent places every vertex that positive pairs connect to v.
func (b *backtracker) solveComponent(v int32) exact.Verdict {
	b.truncate(choice{cursor: cursor{top: none}})
	b.choices = b.choices[:0]
	b.open(v)
	for !b.budget.Out() {
		u := b.nextNeighbor()
		if u == none {
			u = b.nextLeftOut()
			if u == none {
				return exact.Satisfied
			}
			b.open(u)
			continue
		}
		joins := b.attraction(u) > 0
		b.choices = append(b.choices, choice{
			vertex:  u,
			joins:   !joins,
			cursor:  b.cursor,
			trail:   len(b.trail),
			members: len(b.members),
			leftOut: len(b.leftOut),
		})
		withinCaps := b.decide(u, joins)
		for !withinCaps {
			if len(b.choices) == 0 {
				return exact.Refuted
			}
			u, joins = b.undo()
			withinCaps = b.decide(u, joins)
		}
	}
	return exact.Undecided
}

// open starts a cluster at v.
func (b *backtracker) open(v int32) {
	b.save(v)
	first := int32(len(b.members))
	b.cursor = cursor{first: first, member: first, top: b.cursor.top}
	b.places[v].cluster = v
	b.members = append(b.members, v)
}

// nextNeighbor moves the cursor to an undecided vertex with a positive pair into the open cluster, and returns it.
func (b *backtracker) nextNeighbor() int32 {
	at := &b.cursor
	cluster := b.members[at.first]
	for ; int(at.member) < len(b.members); at.member++ {
		neighbors, weights := b.g.Neighbors(b.members[at.member])
		b.budget.Spend(10)
		for ; int(at.neighbor) < len(neighbors); at.neighbor++ {
			u := neighbors[at.neighbor]
			if weights[at.neighbor] > 0 && b.places[u].cluster == none && b.places[u].outOf != cluster {
				return u
			}
			b.budget.Spend(3)
		}
		at.neighbor = 0
	}
	return none
}

// nextLeftOut pops the stack down to a vertex that has no cluster yet, and returns that vertex.
func (b *backtracker) nextLeftOut() int32 {
	for b.cursor.top != none {
		b.budget.Spend(5)
		top := b.leftOut[b.cursor.top]
		if b.places[top.vertex].cluster == none {
			return top.vertex
		}
		b.cursor.top = top.below
	}
	return none
}

// attraction is the signed weight from u to the open cluster.
func (b *backtracker) attraction(u int32) (sum float64) {
	mates := b.members[b.cursor.first:]
	for _, v := range mates {
		sum += b.g.Weight(u, v)
	}
	b.budget.Spend(15 * len(mates))
	return sum
}

// decide puts u in the open cluster or leaves it out, and reports whether the caps still hold.
func (b *backtracker) decide(u int32, joins bool) (withinCaps bool) {
	mates := b.members[b.cursor.first:]
	cluster := mates[0]
	b.save(u)
	b.budget.Spend(30 + 5*b.g.Degree(u) + 15*len(mates))
	if joins {
		b.places[u].cluster = cluster
		b.members = append(b.members, u)
		for _, v := range mates {
			if w := b.g.Weight(u, v); w < 0 {
				b.violate(u, v, -w)
				if b.aboveCap(u) || b.aboveCap(v) {
					return false
				}
			}
		}
	} else {
		b.places[u].outOf = cluster
		b.leftOut = append(b.leftOut, stackEntry{u, b.cursor.top})
		b.cursor.top = int32(len(b.leftOut) - 1)
	}
	neighbors, weights := b.g.Neighbors(u)
	for i, v := range neighbors {
		separated := joins && b.places[v].outOf == cluster || !joins && b.places[v].cluster == cluster
		if weights[i] > 0 && separated {
			b.violate(u, v, weights[i])
			if b.aboveCap(u) || b.aboveCap(v) {
				return false
			}
		}
	}
	return true
}

// violate adds a pair's weight to the errors of its ends. The caller has saved u.
func (b *backtracker) violate(u, v int32, weight float64) {
	b.save(v)
	b.errs[u] += weight
	b.errs[v] += weight
}

func (b *backtracker) aboveCap(v int32) bool { return b.errs[v] > b.caps[v]*(1+4*bound.RoundingError) }

func (b *backtracker) save(v int32) {
	b.trail = append(b.trail, savedVertex{v, b.places[v], b.errs[v]})
}

// undo goes back to the last choice, and returns the side that is still to come.
func (b *backtracker) undo() (u int32, joins bool) {
	last := b.choices[len(b.choices)-1]
	b.choices = b.choices[:len(b.choices)-1]
	for _, saved := range slices.Backward(b.trail[last.trail:]) {
		b.places[saved.vertex] = saved.place
		b.errs[saved.vertex] = saved.err
	}
	b.truncate(last)
	return last.vertex, last.joins
}

// truncate returns the cursor and the lists to where they were at a choice.
func (b *backtracker) truncate(to choice) {
	b.cursor = to.cursor
	b.trail = b.trail[:to.trail]
	b.members = b.members[:to.members]
	b.leftOut = b.leftOut[:to.leftOut]
}
