package cuts

import (
	"math"

	"github.com/localcc/localcc/graph"
)

const (
	// mostPartitionVertices limits a 2-partition or a star. Longer rows are stronger, but slow every step.
	mostPartitionVertices = 9
	// tabuSteps is the length of a search, enough to fill a row and exchange some of its vertices.
	tabuSteps = 20
	// A vertex that has moved sits out the next step, and a random number of further steps below tabuTenure.
	tabuTenure = 4
)

// The sides of a vertex in a 2-partition.
const (
	centreSide = -1
	noSide     = 0
	leafSide   = 1
)

// setPartition makes c the 2-partition row of two disjoint sets (Grötschel and Wakabayashi, 1990): the pairs
// between the sets that are together outnumber those within them by at most the size of the smaller set.
func (c *Conflict) setPartition(centres, leaves []int32) {
	c.Reset(len(centres)*len(leaves) - min(len(centres), len(leaves)))
	for _, set := range [][]int32{centres, leaves} {
		for i, u := range set {
			for _, v := range set[:i] {
				c.Together = append(c.Together, graph.Pair{u, v})
			}
		}
	}
	for _, u := range centres {
		for _, v := range leaves {
			c.Apart = append(c.Apart, graph.Pair{u, v})
		}
	}
}

// Partitions offers the most violated 2-partition row that a tabu search finds from one centre.
// It needs a variable for any pair, so it does nothing unless the model is complete.
func (s *Separator) Partitions(centre int32) {
	if !s.m.complete || len(s.support[centre]) < 2 {
		return
	}
	search := partitionSearch{s: s, near: []member{{vertex: centre}}}
	s.mark[centre] = 1
	search.move(0, centreSide, tabuSteps) // tabu to the end
	search.move(1+s.rng.IntN(len(search.near)-1), leafSide, 0)
	var centres, leaves []int32
	best := s.threshold
	for step := range int32(tabuSteps) {
		i, side := search.bestMove(step)
		if i < 0 {
			break
		}
		search.move(i, side, step)
		if search.violation > best+negligible {
			best = search.violation
			centres = search.appendSide(centres[:0], centreSide)
			leaves = search.appendSide(leaves[:0], leafSide)
		}
	}
	for _, at := range search.near {
		s.mark[at.vertex] = 0
		s.score[at.vertex] = 0
	}
	if centres != nil {
		s.conflict.setPartition(centres, leaves)
		s.offerIfViolated()
	}
}

// partitionSearch is the state of a tabu search. The violation is minus the sum over all pairs of x times
// the product of the two sides, less the number of centres. The separator's score of a vertex is
// the sum of x times the other end's side over its pairs, and the mark says that the vertex is near.
type partitionSearch struct {
	s *Separator
	// near lists the vertices that have had a side, and those that are partly together with one of them.
	near      []member
	size      int // the number of vertices with a side
	violation float64
}

type member struct{ vertex, side, tabuUntil int32 }

// gain is what the violation rises by if a member with that score changes to a side.
func (at member) gain(side int32, score float64) float64 {
	return float64(min(side, 0)-min(at.side, 0)) - float64(side-at.side)*score
}

// bestMove returns the place in near and the new side of the best move that is not tabu. The place is -1 if none is.
func (p *partitionSearch) bestMove(step int32) (place int, side int32) {
	place = -1
	most := math.Inf(-1)
	scores, hasRoom := p.s.score, p.size < mostPartitionVertices
	for i, at := range p.near {
		to := int32(leafSide)
		if at.side != noSide {
			to = noSide
		} else if scores[at.vertex] > 0.5 { // a centre gains score - 1, and a leaf -score
			to = centreSide
		}
		if gain := at.gain(to, scores[at.vertex]); gain > most && at.tabuUntil <= step && (to == noSide || hasRoom) {
			place, side, most = i, to, gain
		}
	}
	return place, side
}

// move gives the member at a place in near a new side.
func (p *partitionSearch) move(place int, side, step int32) {
	s, at := p.s, p.near[place]
	p.violation += at.gain(side, s.score[at.vertex])
	p.size += int(side*side - at.side*at.side)
	p.near[place].side = side
	p.near[place].tabuUntil = step + 2 + s.rng.Int32N(tabuTenure)
	for _, a := range s.support[at.vertex] {
		s.score[a.to] += float64(side-at.side) * a.x
		if s.mark[a.to] == 0 {
			s.mark[a.to] = 1
			p.near = append(p.near, member{vertex: a.to})
		}
	}
	s.budget.Spend(3*len(s.support[at.vertex]) + 6*len(p.near))
}

func (p *partitionSearch) appendSide(vertices []int32, side int32) []int32 {
	for _, at := range p.near {
		if at.side == side {
			vertices = append(vertices, at.vertex)
		}
	}
	return vertices
}
