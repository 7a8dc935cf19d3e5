package packing

import (
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
)

// A cycle with exactly one negative pair has a violated pair in every clustering.

// step is a positive pair, and the vertex that it leads to.
type step struct{ vertex, pair int32 }

// pathPacker packs cycles whose negative pair need not be listed.
type pathPacker struct {
	*packer
	depth   int
	parent  []step
	reached []int32
}

// pack searches breadth first from source through positive pairs with room, and
// closes a cycle at each vertex that is negative to it.
func (p *pathPacker) pack(source int32) {
	parent, allowance := p.parent, CyclePairs+CyclePairsPerDegree*p.g.Degree(source)
	p.reached, parent[source].vertex = append(p.reached[:0], source), source
	for i := 0; i < len(p.reached) && allowance > 0; i++ {
		v, room, length := p.reached[i], math.MaxFloat64, 0
		for u := v; u != source; u, length = parent[u].vertex, length+1 {
			room = min(room, p.left[parent[u].pair])
		}
		neighbors, pairs := p.pairsAt(v)
		for k := 0; k < len(neighbors) && room > 0 && length < p.depth && allowance > 0; k++ {
			u := neighbors[k]
			if allowance--; p.left[pairs[k]] <= 0 || parent[u].vertex != none {
				continue
			}
			if parent[u], p.reached = (step{v, pairs[k]}), append(p.reached, u); length == 0 {
				continue
			}
			if amount := min(room, p.left[pairs[k]], p.repulsion(source, u)); amount > 0 {
				for w := u; w != source; w = parent[w].vertex {
					p.takePositive(w, parent[w].vertex, parent[w].pair, amount)
				}
				p.takeNegative(source, u, amount)
				p.commit(1, amount)
				room -= amount
			}
		}
	}
	for _, v := range p.reached {
		parent[v].vertex = none
	}
	p.budget.Spend(20 + 10*len(p.reached) + 5*(CyclePairs+CyclePairsPerDegree*p.g.Degree(source)-allowance))
}

// cyclePacker packs the cycles of the listed negative pairs, the shortest first (Lange, Karrenbauer and Andres, 2018).
type cyclePacker struct {
	*packer
	// open lists at each vertex the positive pairs that had room when it was last looked at.
	open [][]step
	// Each end of a pair has a search. seen is the number of the last to reach a vertex, which is odd for the second end.
	parent   []step
	seen     []uint32
	searches uint32
	reached  [2][]int32
}

func (p *packer) packListedCycles() {
	type negative struct{ u, v, pair int32 }
	var negatives []negative
	for v := int32(0); int(v) < p.g.N() && !p.budget.Out(); v++ {
		neighbors, pairs := p.pairsAt(v)
		for i, u := range neighbors {
			if u > v && p.left[pairs[i]] < 0 {
				negatives = append(negatives, negative{v, u, pairs[i]})
			}
		}
		p.budget.Spend(2 * len(neighbors))
	}
	if len(negatives) == 0 || p.budget.Out() {
		return
	}
	c := newCyclePacker(p)
	for _, longest := range CycleLengths {
		joined := c.components()
		negatives = slices.DeleteFunc(negatives, func(n negative) bool {
			if p.budget.Out() || joined.Find(n.u) != joined.Find(n.v) {
				return true
			}
			for p.left[n.pair] < 0 && !p.budget.Out() {
				if found, parted := c.packPath(n.u, n.v, n.pair, longest); !found {
					return parted
				}
			}
			return true
		})
		if len(negatives) == 0 {
			return
		}
	}
}

func newCyclePacker(p *packer) *cyclePacker {
	n := p.g.N()
	c := &cyclePacker{packer: p, open: make([][]step, n), parent: make([]step, n), seen: make([]uint32, n)}
	steps := make([]step, 0, p.g.Slots())
	for v := range int32(n) {
		neighbors, pairs := p.pairsAt(v)
		first := len(steps)
		for i, u := range neighbors {
			if p.left[pairs[i]] > 0 {
				steps = append(steps, step{u, pairs[i]})
			}
		}
		c.open[v] = steps[first:]
	}
	p.budget.Spend(4 * p.g.Slots())
	return c
}

// components drops the pairs without room, and returns the sets that the others join.
func (c *cyclePacker) components() graph.Sets {
	sets := graph.Sets(graph.Singletons(len(c.open)))
	for v, steps := range c.open {
		c.open[v] = slices.DeleteFunc(steps, func(s step) bool { return c.left[s.pair] <= 0 })
		for _, s := range c.open[v] {
			if s.vertex < int32(v) {
				sets.Union(int32(v), s.vertex)
			}
		}
		c.budget.Spend(8*len(steps) + 5)
	}
	return sets
}

// packPath packs a shortest path of at most so many pairs between the ends of a negative pair. It searches
// from both, a layer at a time on the side that has less to look at. Without a path, it reports whether there is none at all.
func (c *cyclePacker) packPath(u, v, negative int32, longest int) (found, parted bool) {
	if c.searches += 2; c.searches == 0 {
		clear(c.seen)
		c.searches = 2
	}
	var layer, work [2]int // where the last layer starts, and its pairs
	for side, end := range [2]int32{u, v} {
		c.reached[side], c.seen[end], c.parent[end].vertex = append(c.reached[side][:0], end), c.searches+uint32(side), none
		work[side] = len(c.open[end])
	}
	for length := 1; length <= longest; length++ {
		side := 0
		if work[1] < work[0] {
			side = 1
		}
		own, last := c.searches+uint32(side), c.reached[side][layer[side]:]
		layer[side], work[side] = len(c.reached[side]), 0
		for _, x := range last {
			c.budget.Spend(4*len(c.open[x]) + 15)
			for _, s := range c.open[x] {
				if seen := c.seen[s.vertex]; seen == own || length == longest && seen != own^1 || c.left[s.pair] <= 0 {
					continue
				} else if seen == own^1 {
					c.takeCycle(u, v, negative, x, s)
					return true, false
				}
				c.seen[s.vertex], c.parent[s.vertex], c.reached[side] = own, step{x, s.pair}, append(c.reached[side], s.vertex)
				work[side] += len(c.open[s.vertex])
			}
		}
		if work[side] == 0 && length < longest {
			return false, true
		}
	}
	return false, false
}

// takeCycle packs the cycle that a step from x closes between the two searches.
func (c *cyclePacker) takeCycle(u, v, negative, x int32, bridge step) {
	amount := min(-c.left[negative], c.left[bridge.pair])
	for _, w := range [2]int32{x, bridge.vertex} {
		for ; c.parent[w].vertex != none; w = c.parent[w].vertex {
			amount = min(amount, c.left[c.parent[w].pair])
		}
	}
	for _, w := range [2]int32{x, bridge.vertex} {
		for ; c.parent[w].vertex != none; w = c.parent[w].vertex {
			c.takePositive(w, c.parent[w].vertex, c.parent[w].pair, amount)
		}
	}
	c.takePositive(x, bridge.vertex, bridge.pair, amount)
	c.takeNegative(u, v, amount)
	c.commit(1, amount)
}
