package packing

import (
	"github.com/localcc/localcc/graph"
)

// spiderPacker packs what stands for stars in a graph with two sides: a centre with k legs of two
// positive pairs each, and a negative pair between any two legs. If m legs are whole, the others
// violate k-m pairs and they m(m-1)/2, which is at least k-1. So a spider counts nearly
// half of its positive pairs, where the shortest cycle counts a third.
type spiderPacker struct {
	*packer
	// next is where each vertex's search for a tip goes on, so that the tips take turns.
	next      []int32
	legs      []leg
	negatives []graph.Pair
}

type leg struct{ knee, tip, upper, lower int32 }

func (p *spiderPacker) pack(centre int32) {
	knees, pairs := p.pairsAt(centre)
	amount := 0.0
	for i, knee := range knees {
		if p.budget.Spend(5); p.left[pairs[i]] > 0 && !p.budget.Out() {
			amount = p.addLeg(centre, leg{knee: knee, upper: pairs[i]}, amount)
		}
		if len(p.legs) == SpiderLegs || i == len(knees)-1 {
			p.take(centre, amount)
		}
	}
}

// addLeg tries a few tips for a leg, and returns the amount that the spider can then take.
func (p *spiderPacker) addLeg(centre int32, l leg, amount float64) float64 {
	tips, pairs := p.pairsAt(l.knee)
	for seen, tries := 0, 0; seen < min(len(tips), StarLookAhead) && tries < SpiderTips; seen++ {
		at := int(p.next[l.knee]+1) % len(tips)
		p.next[l.knee], l.tip, l.lower = int32(at), tips[at], pairs[at]
		if p.budget.Spend(8); l.tip == centre || p.left[l.lower] <= 0 {
			continue
		}
		tries++
		fits, k, before := min(p.left[l.upper], p.left[l.lower]), float64(len(p.legs)), len(p.negatives)
		for i := 0; i < len(p.legs) && fits > 0; i++ {
			between := graph.Pair{l.tip, p.legs[i].knee}
			room := p.repulsion(between[0], between[1])
			if room <= 0 {
				between = graph.Pair{l.knee, p.legs[i].tip}
				room = p.repulsion(between[0], between[1])
			}
			if fits, p.negatives = min(fits, room), append(p.negatives, between); l.tip == p.legs[i].tip {
				fits = 0
			}
		}
		if k > 0 {
			fits = min(fits, amount)
		}
		if fits > 0 && (k == 0 || k*fits > (k-1)*amount) {
			p.legs = append(p.legs, l)
			return fits
		}
		p.negatives = p.negatives[:before]
	}
	return amount
}

// take packs the spider, unless cycles would make more of its pairs.
func (p *spiderPacker) take(centre int32, amount float64) {
	const fewestLegs = 3
	if len(p.legs) >= fewestLegs {
		for _, l := range p.legs {
			p.takePositive(centre, l.knee, l.upper, amount)
			p.takePositive(l.knee, l.tip, l.lower, amount)
		}
		for _, pair := range p.negatives {
			p.takeNegative(pair[0], pair[1], amount)
		}
		p.commit(len(p.legs)-1, amount)
	}
	p.legs, p.negatives = p.legs[:0], p.negatives[:0]
}
