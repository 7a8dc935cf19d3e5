package cuts

import (
	"github.com/localcc/localcc/graph"
)

// Stars offers the rows which say that of k leaves, all but one are apart from the centre or else some of
// them are together (Grötschel and Wakabayashi, 1990). Each of the tries grows a star from a random leaf.
func (s *Separator) Stars(centre int32, tries int) {
	spokes := s.support[centre]
	if len(spokes) < 2 {
		return
	}
	offset := s.rng.IntN(len(spokes))
	for try := range min(tries, len(spokes)) {
		s.candidates = s.candidates[:0]
		for _, a := range spokes {
			s.candidates = append(s.candidates, arc{to: a.to, x: s.m.At(a.variable)})
		}
		s.budget.Spend(4 * len(spokes))
		if sum := s.growStar((offset + try*len(spokes)/min(tries, len(spokes))) % len(spokes)); sum > 1+s.Least {
			s.conflict.Partition([]int32{centre}, s.leaves)
			s.offer()
		}
	}
}

// growStar takes the candidate that adds most to the violation, while any adds to it. A candidate's
// x is its spoke less its pairs with the leaves. It returns the sum of those.
func (s *Separator) growStar(next int) (sum float64) {
	for s.leaves = s.leaves[:0]; next >= 0 && len(s.leaves) < MostLeaves; {
		leaf := s.candidates[next]
		s.leaves, sum = append(s.leaves, leaf.to), sum+leaf.x
		for _, a := range s.support[leaf.to] {
			s.score[a.to] = a.x
		}
		s.markUsable(leaf.to, true)
		kept, best := s.candidates[:0], 0.0
		next = -1
		for _, a := range s.candidates {
			if a.x -= s.score[a.to]; a.to == leaf.to || a.x <= s.Least || !s.isUsable(leaf.to, a.to) {
				continue
			}
			const tieBreak = 1e-3
			if key := a.x + tieBreak*s.rng.Float64(); key > best {
				next, best = len(kept), key
			}
			kept = append(kept, a)
		}
		s.budget.Spend(2*len(s.support[leaf.to]) + 6*len(s.candidates) + 20)
		s.candidates = kept
		s.markUsable(leaf.to, false)
		for _, a := range s.support[leaf.to] {
			s.score[a.to] = 0
		}
	}
	return sum
}

// Partition makes c the 2-partition row of two disjoint sets: the pairs between them that are
// together outnumber those within them by at most the size of the smaller. A star has one centre.
func (c *Conflict) Partition(centres, leaves []int32) {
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
