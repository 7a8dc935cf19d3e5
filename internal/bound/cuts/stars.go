package cuts

// Stars offers the rows which say that of k leaves, all but one are apart from the centre or else some of
// them are together. These are the 2-partitions with one centre. Each try grows a star from another first leaf.
func (s *Separator) Stars(centre int32, tries int) {
	spokes := s.support[centre]
	if len(spokes) < 2 {
		return
	}
	tries = min(tries, len(spokes))
	offset := s.rng.IntN(len(spokes))
	for try := range tries {
		s.candidates = s.candidates[:0]
		for _, a := range spokes {
			s.candidates = append(s.candidates, candidate{leaf: a.to, gain: s.m.At(a.variable)})
		}
		s.budget.Spend(4 * len(spokes))
		gains := s.growStar((offset + try*len(spokes)/tries) % len(spokes))
		if gains > 1+s.threshold {
			s.conflict.setPartition([]int32{centre}, s.leaves)
			s.offerIfViolated()
		}
	}
}

// candidate is a vertex that may become a leaf. Its gain is what it would add to the violation:
// its x with the centre, less its x with each leaf so far.
type candidate struct {
	leaf int32
	gain float64
}

// growStar fills leaves, from the candidate at the place next, by taking the largest
// gain for as long as there is one. It returns the sum of the gains, which is the violation plus 1.
func (s *Separator) growStar(next int) (gains float64) {
	s.leaves = s.leaves[:0]
	for next >= 0 && 1+len(s.leaves) < mostPartitionVertices {
		chosen := s.candidates[next]
		s.leaves = append(s.leaves, chosen.leaf)
		gains += chosen.gain
		next = s.narrow(chosen.leaf)
	}
	return gains
}

// narrow lowers the candidates' gains for a new leaf, and keeps the candidates that still have one.
// It returns the place of the largest gain, or -1.
func (s *Separator) narrow(leaf int32) (best int) {
	const tieBreak = 1e-3
	for _, a := range s.support[leaf] {
		s.score[a.to] = a.x
	}
	s.markUsable(leaf)
	kept := s.candidates[:0]
	best = -1
	most := 0.0
	for _, c := range s.candidates {
		c.gain -= s.score[c.leaf]
		if c.leaf == leaf || c.gain <= s.threshold || !s.isUsable(leaf, c.leaf) {
			continue
		}
		key := c.gain + tieBreak*s.rng.Float64()
		if key > most {
			best, most = len(kept), key
		}
		kept = append(kept, c)
	}
	s.budget.Spend(2*len(s.support[leaf]) + 6*len(s.candidates) + 20)
	s.candidates = kept
	s.clearUsable(leaf)
	for _, a := range s.support[leaf] {
		s.score[a.to] = 0
	}
	return best
}
