package packing

import (
	"slices"
)

// starPacker packs stars: a centre, and k positive neighbours that are negative to
// each other. Every clustering violates k-1 of those pairs.
type starPacker struct {
	*packer
	open, candidates, leaves []spoke
}

type spoke struct {
	leaf, pair int32
	// fits is the most that a star can take if it has this leaf.
	fits float64
}

// pack looks only a short way for the leaves that go with each first one.
func (p *starPacker) pack(centre int32) {
	neighbors, pairs := p.pairsAt(centre)
	p.open = p.open[:0]
	for i, u := range neighbors {
		if p.left[pairs[i]] > 0 {
			p.open = append(p.open, spoke{leaf: u, pair: pairs[i]})
		}
	}
	p.budget.Spend(8*len(neighbors) + 50)
	for open := p.open; len(open) > 1 && !p.budget.Out(); {
		amount := p.left[open[0].pair]
		if p.leaves = append(p.leaves[:0], open[0]); amount > 0 {
			amount = p.grow(open[1:min(len(open), StarLookAhead)], amount)
		}
		if len(p.leaves) == 1 {
			open = open[1:]
			continue
		}
		for k, s := range p.leaves {
			p.takePositive(centre, s.leaf, s.pair, amount)
			for _, other := range p.leaves[:k] {
				p.takeNegative(s.leaf, other.leaf, amount)
			}
		}
		p.commit(len(p.leaves)-1, amount)
	}
}

// grow adds the leaves that raise the star's worth, and returns the amount that it can take.
func (p *starPacker) grow(open []spoke, amount float64) float64 {
	p.candidates = p.candidates[:0]
	for _, s := range open {
		if s.fits = p.left[s.pair]; s.fits > 0 {
			p.candidates = append(p.candidates, s)
		}
	}
	p.budget.Spend(3 * len(open))
	for rest := p.narrow(p.candidates, p.leaves[0].leaf); len(rest) > 0 && len(p.leaves) < StarLeaves; {
		next, k := rest[0], float64(len(p.leaves))
		rest = rest[1:]
		spent := func(s spoke) bool { return p.isSpent(s.leaf, next.leaf) }
		if p.budget.Spend(15 * len(p.leaves)); k*min(amount, next.fits) > (k-1)*amount && !slices.ContainsFunc(p.leaves, spent) {
			p.leaves, amount, rest = append(p.leaves, next), min(amount, next.fits), p.narrow(rest, next.leaf)
		}
	}
	return amount
}

// narrow keeps the candidates, which ascend, that are negative to a new leaf.
func (p *starPacker) narrow(candidates []spoke, leaf int32) []spoke {
	if len(candidates) == 0 {
		return nil
	}
	const searchCost = 8 // of a binary search, in steps of a scan
	neighbors, pairs := p.pairsAt(leaf)
	kept, at, searches := candidates[:0], 0, len(neighbors) > searchCost*len(candidates)
	for _, s := range candidates {
		if searches {
			skipped, _ := slices.BinarySearch(neighbors[at:], s.leaf)
			at += skipped
		}
		for at < len(neighbors) && neighbors[at] < s.leaf {
			at++
		}
		var room float64
		if at < len(neighbors) && neighbors[at] == s.leaf {
			room = -p.left[pairs[at]]
		} else {
			room = p.unlisted(leaf, s.leaf)
		}
		if room > 0 {
			kept = append(kept, spoke{s.leaf, s.pair, min(s.fits, room)})
		}
	}
	p.budget.Spend(8*len(candidates) + 2*min(len(neighbors), searchCost*len(candidates)) + 40)
	return kept
}
