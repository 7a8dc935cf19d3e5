package packing

import (
	"cmp"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
)

// packMatrix is Pack for a large dense graph with one side, in one bit for each pair. It packs stars
// that share no pair. A leaf is worth the least of its spoke and its pairs with the leaves before it.
// It pays that by its spoke if it is apart from the centre, and otherwise by its pair with
// the earliest leaf that is with the centre. So all but one pay, and the star is worth all but the dearest.
func packMatrix(g *graph.Graph, weights []float64, budget *effort.Budget) (total float64) {
	words := (g.N() + 63) / 64
	spent := make([]uint64, g.N()*words)
	isSpent := func(u, v int32) bool { return spent[int(u)*words+int(v>>6)]>>(v&63)&1 == 1 }
	spend := func(u, v int32) {
		spent[int(u)*words+int(v>>6)] |= 1 << (v & 63)
		spent[int(v)*words+int(u>>6)] |= 1 << (u & 63)
	}
	var open, candidates []spoke
	var leaves []int32
	for centre := int32(0); int(centre) < g.N() && !budget.Out(); centre++ {
		total += weights[centre] * g.Fixed(centre)
		_, row := g.Neighbors(centre)
		open = open[:0]
		for u, w := range row {
			if w > 0 && !isSpent(centre, int32(u)) {
				open = append(open, spoke{leaf: int32(u), fits: w * (weights[centre] + weights[u])})
			}
		}
		slices.SortFunc(open, func(a, b spoke) int { return cmp.Compare(b.fits, a.fits) })
		budget.Spend(2*len(row) + 140*len(open))
		// The lightest spoke picks its partners, as the heavy ones within a cluster are in few conflicts.
		for last, failures := len(open)-1, 0; last > 0 && failures < StarFailures && !budget.Out(); last-- {
			first := open[last]
			if isSpent(centre, first.leaf) {
				continue
			}
			candidates, leaves = append(candidates[:0], open[max(0, last-StarLookAhead):last]...), leaves[:0]
			worth, most := 0.0, first.fits
			for next := first; ; {
				leaves = append(leaves, next.leaf)
				_, pairs := g.Neighbors(next.leaf)
				kept, best := candidates[:0], 0
				for _, s := range candidates {
					if w := pairs[s.leaf]; w < 0 && !isSpent(next.leaf, s.leaf) && !isSpent(centre, s.leaf) {
						if s.fits = min(s.fits, -w*(weights[next.leaf]+weights[s.leaf])); len(kept) > 0 && s.fits > kept[best].fits {
							best = len(kept)
						}
						kept = append(kept, s)
					}
				}
				if budget.Spend(28*len(candidates) + 20); len(kept) == 0 || len(leaves) == StarLeaves {
					break
				}
				next, candidates = kept[best], kept
				worth, most = worth+min(most, next.fits), max(most, next.fits)
			}
			if failures++; len(leaves) == 1 {
				continue
			}
			failures, total = 0, total+worth
			for k := range leaves {
				spend(centre, leaves[k])
				for _, other := range leaves[:k] {
					spend(leaves[k], other)
				}
			}
		}
	}
	return total
}
