package cuts

import (
	"math"
)

// Partitions offers the most violated 2-partition row that a tabu search finds from one centre.
// It needs a variable for any pair, so it does nothing in a sparse graph.
func (s *Separator) Partitions(centre int32) {
	if !s.m.complete || len(s.support[centre]) < 2 {
		return
	}
	// A side is -1 for a centre and 1 for a leaf. The violation is minus the sum of x times
	// the product of the sides, less the centres; score is each vertex's share of that sum.
	type member struct {
		vertex, side, tabuUntil int32
	}
	var near []member
	var centres, leaves []int32
	violation, best, size := 0.0, s.Least, 0
	gain := func(at member, side int32) float64 {
		return float64(min(side, 0)-min(at.side, 0)) - float64(side-at.side)*s.score[at.vertex]
	}
	set := func(i int, side, step int32) {
		at := near[i]
		violation, size = violation+gain(at, side), size+int(side*side-at.side*at.side)
		near[i].side, near[i].tabuUntil = side, step+2+s.rng.Int32N(PartitionTenure)
		for _, a := range s.support[at.vertex] {
			if s.score[a.to] += float64(side-at.side) * a.x; s.mark[a.to] == 0 {
				s.mark[a.to], near = 1, append(near, member{vertex: a.to})
			}
		}
		s.budget.Spend(3*len(s.support[at.vertex]) + 6*len(near))
	}
	s.mark[centre], near = 1, append(near, member{vertex: centre})
	set(0, -1, PartitionSteps)
	set(1+s.rng.IntN(len(near)-1), 1, 0)
	for step := range int32(PartitionSteps) {
		chosen, side, most := -1, int32(0), math.Inf(-1)
		for i, at := range near {
			to := int32(0)
			if at.side == 0 {
				if to = 1; s.score[at.vertex] > 0.5 {
					to = -1
				}
			}
			if gain := gain(at, to); gain > most && at.tabuUntil <= step && (to == 0 || size < PartitionVertices) {
				chosen, side, most = i, to, gain
			}
		}
		if chosen < 0 {
			break
		}
		// Among rows that are violated alike, the shorter is the better.
		if set(chosen, side, step); violation-PartitionSizeCost*float64(size) > best {
			best, centres, leaves = violation-PartitionSizeCost*float64(size), centres[:0], leaves[:0]
			for _, at := range near {
				if at.side < 0 {
					centres = append(centres, at.vertex)
				} else if at.side > 0 {
					leaves = append(leaves, at.vertex)
				}
			}
		}
	}
	for _, at := range near {
		s.mark[at.vertex], s.score[at.vertex] = 0, 0
	}
	if centres != nil {
		s.conflict.Partition(centres, leaves)
		s.offer()
	}
}
