package packing

import "github.com/localcc/localcc/graph"

const (
	// mostLegs limits a spider, as its pairs grow with the square of its legs and its worth only in proportion.
	mostLegs = 16
	// tipTries is how many tips are tried for a leg. Each try looks up a pair for every other leg.
	tipTries = 4
)

// spiderPacker packs spiders, which stand in for stars in a graph with two sides. A spider is a centre
// with k legs of two positive pairs each, and a negative pair between any two legs. If m legs are whole,
// the others violate k-m pairs and the whole ones m(m-1)/2, which is at least k-1 in all. So a spider
// is worth nearly half of its positive pairs, where the shortest cycle is worth a third.
type spiderPacker struct {
	packer *packer
	// lastTip is, by knee, the place among its neighbours of the tip that was tried last, so that tips take turns.
	lastTip []int32

	// The spider that is being grown, and the amount that it can take.
	legs      []leg
	negatives []graph.Pair
	amount    float64
}

// leg is a path from the centre to a knee by the upper pair, and on to a tip by the lower pair.
type leg struct{ knee, tip, upper, lower int32 }

func (s *spiderPacker) pack(centre int32) {
	p := s.packer
	knees, pairs := p.pairsAt(centre)
	for i, knee := range knees {
		p.budget.Spend(5)
		if p.residual[pairs[i]] > 0 && !p.budget.Out() {
			s.findLeg(centre, knee, pairs[i])
		}
		if len(s.legs) == mostLegs {
			s.take(centre)
		}
	}
	s.take(centre)
}

// findLeg tries a few tips for a leg through the knee, and adds the first leg that raises the spider's worth.
func (s *spiderPacker) findLeg(centre, knee, upper int32) {
	p := s.packer
	tips, pairs := p.pairsAt(knee)
	tries := 0
	for range min(len(tips), lookAhead) {
		at := int(s.lastTip[knee]+1) % len(tips)
		s.lastTip[knee] = int32(at)
		p.budget.Spend(8)
		if tips[at] == centre || p.residual[pairs[at]] <= 0 {
			continue
		}
		added := s.addLeg(leg{knee: knee, tip: tips[at], upper: upper, lower: pairs[at]})
		tries++
		if added || tries == tipTries {
			return
		}
	}
}

// addLeg adds the leg if it is the first or raises the spider's worth, and reports whether it did.
func (s *spiderPacker) addLeg(l leg) bool {
	p := s.packer
	before := len(s.negatives)
	capacity := min(p.residual[l.upper], p.residual[l.lower])
	for i := 0; i < len(s.legs) && capacity > 0; i++ {
		other := s.legs[i]
		between := graph.Pair{l.tip, other.knee}
		repulsion := p.repulsion(l.tip, other.knee)
		if repulsion <= 0 {
			between = graph.Pair{l.knee, other.tip}
			repulsion = p.repulsion(l.knee, other.tip)
		}
		s.negatives = append(s.negatives, between)
		capacity = min(capacity, repulsion, s.amount)
		if l.tip == other.tip {
			capacity = 0
		}
	}
	k := float64(len(s.legs))
	if capacity > 0 && (k == 0 || k*capacity > (k-1)*s.amount) {
		s.legs = append(s.legs, l)
		s.amount = capacity
		return true
	}
	s.negatives = s.negatives[:before]
	return false
}

// take packs the spider, unless cycles would make more of its pairs, and starts the next.
func (s *spiderPacker) take(centre int32) {
	const fewestLegs = 3
	p := s.packer
	if len(s.legs) >= fewestLegs {
		for _, l := range s.legs {
			p.takePositive(centre, l.knee, l.upper, s.amount)
			p.takePositive(l.knee, l.tip, l.lower, s.amount)
		}
		for _, pair := range s.negatives {
			p.takeNegative(pair[0], pair[1], s.amount)
		}
		p.commit(len(s.legs)-1, s.amount)
	}
	s.legs = s.legs[:0]
	s.negatives = s.negatives[:0]
}
