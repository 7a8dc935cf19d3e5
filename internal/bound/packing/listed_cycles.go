package packing

import (
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
)

// listedPathLengths is the most positive pairs of a cycle in each pass over the listed negative pairs.
var listedPathLengths = []int{2, 3, 4, 5, 6, 8, 12, 20, math.MaxInt}

// negativePair is a listed negative pair: its ends and its number.
type negativePair struct{ u, v, pair int32 }

// listedCyclePacker packs the cycles of the listed negative pairs, the shortest first
// (Lange, Karrenbauer and Andres, 2018). It finds a path by a search from each end.
type listedCyclePacker struct {
	packer *packer
	// open lists at each vertex the positive pairs that had a residual at the start of the pass.
	open [][]step
	// parent leads from each reached vertex towards the end that its search started from.
	parent []step
	// seen is the number of the last search to reach each vertex. The searches from
	// the two ends of the current pair have the numbers search and search+1.
	seen    []uint32
	search  uint32
	reached [2][]int32
}

// packListedCycles packs cycles until each listed negative pair has no residual, or no path between its ends.
func (p *packer) packListedCycles() {
	negatives := p.negativePairs()
	if len(negatives) == 0 || p.budget.Out() {
		return
	}
	c := newListedCyclePacker(p)
	for _, longest := range listedPathLengths {
		components := c.components()
		unfinished := negatives[:0]
		for _, n := range negatives {
			if p.budget.Out() || components.Find(n.u) != components.Find(n.v) {
				continue
			}
			finished := c.pack(n, longest)
			if !finished {
				unfinished = append(unfinished, n)
			}
		}
		negatives = unfinished
		if len(negatives) == 0 {
			return
		}
	}
}

// negativePairs lists the negative pairs that have a residual.
func (p *packer) negativePairs() (negatives []negativePair) {
	for v := int32(0); int(v) < p.g.N() && !p.budget.Out(); v++ {
		neighbors, pairs := p.pairsAt(v)
		for i, u := range neighbors {
			if u > v && p.residual[pairs[i]] < 0 {
				negatives = append(negatives, negativePair{v, u, pairs[i]})
			}
		}
		p.budget.Spend(2 * len(neighbors))
	}
	return negatives
}

func newListedCyclePacker(p *packer) *listedCyclePacker {
	n := p.g.N()
	c := &listedCyclePacker{packer: p, open: make([][]step, n), parent: make([]step, n), seen: make([]uint32, n)}
	steps := make([]step, 0, p.g.Slots())
	for v := range int32(n) {
		neighbors, pairs := p.pairsAt(v)
		first := len(steps)
		for i, u := range neighbors {
			if p.residual[pairs[i]] > 0 {
				steps = append(steps, step{u, pairs[i]})
			}
		}
		c.open[v] = steps[first:]
	}
	p.budget.Spend(4 * p.g.Slots())
	return c
}

// components drops the open pairs that have no residual, and returns the sets that the others join.
func (c *listedCyclePacker) components() graph.Sets {
	p := c.packer
	sets := graph.Sets(graph.Singletons(len(c.open)))
	for v, steps := range c.open {
		c.open[v] = slices.DeleteFunc(steps, func(s step) bool { return p.residual[s.pair] <= 0 })
		for _, s := range c.open[v] {
			if s.vertex < int32(v) {
				sets.Union(int32(v), s.vertex)
			}
		}
		p.budget.Spend(8*len(steps) + 5)
	}
	return sets
}

// pack packs the cycles of a negative pair that have up to longest positive pairs.
// It reports whether the pair is finished, so that longer cycles need not be tried.
func (c *listedCyclePacker) pack(n negativePair, longest int) (finished bool) {
	for c.packer.residual[n.pair] < 0 && !c.packer.budget.Out() {
		found, disconnected := c.packShortest(n, longest)
		if !found {
			return disconnected
		}
	}
	return true
}

// packShortest packs a shortest cycle of a negative pair, if one has up to longest positive pairs. It adds
// a layer at a time to the search that has fewer pairs to look at. If a search dies out, the ends are disconnected.
func (c *listedCyclePacker) packShortest(n negativePair, longest int) (found, disconnected bool) {
	p := c.packer
	c.search += 2
	if c.search == 0 { // the numbers have wrapped around
		clear(c.seen)
		c.search = 2
	}
	var layerStart, layerPairs [2]int // of each search's last layer
	for side, end := range [2]int32{n.u, n.v} {
		c.reached[side] = append(c.reached[side][:0], end)
		c.seen[end] = c.search + uint32(side)
		c.parent[end].vertex = none
		layerPairs[side] = len(c.open[end])
	}
	for length := 1; length <= longest; length++ {
		side := 0
		if layerPairs[1] < layerPairs[0] {
			side = 1
		}
		own := c.search + uint32(side)
		other := own ^ 1
		layer := c.reached[side][layerStart[side]:]
		layerStart[side] = len(c.reached[side])
		layerPairs[side] = 0
		for _, x := range layer {
			p.budget.Spend(4*len(c.open[x]) + 15)
			for _, s := range c.open[x] {
				seen := c.seen[s.vertex]
				if seen == own || length == longest && seen != other || p.residual[s.pair] <= 0 {
					continue
				}
				if seen == other {
					c.take(n, x, s)
					return true, false
				}
				c.seen[s.vertex] = own
				c.parent[s.vertex] = step{x, s.pair}
				c.reached[side] = append(c.reached[side], s.vertex)
				layerPairs[side] += len(c.open[s.vertex])
			}
		}
		if layerPairs[side] == 0 && length < longest {
			return false, true
		}
	}
	return false, false
}

// take packs the cycle that is closed by a bridge from x, in one search, to a vertex in the other.
func (c *listedCyclePacker) take(n negativePair, x int32, bridge step) {
	p := c.packer
	amount := min(-p.residual[n.pair], p.residual[bridge.pair])
	for _, w := range [2]int32{x, bridge.vertex} {
		for ; c.parent[w].vertex != none; w = c.parent[w].vertex {
			amount = min(amount, p.residual[c.parent[w].pair])
		}
	}
	for _, w := range [2]int32{x, bridge.vertex} {
		for ; c.parent[w].vertex != none; w = c.parent[w].vertex {
			p.takePositive(w, c.parent[w].vertex, c.parent[w].pair, amount)
		}
	}
	p.takePositive(x, bridge.vertex, bridge.pair, amount)
	p.takeNegative(n.u, n.v, amount)
	p.commit(1, amount)
}
