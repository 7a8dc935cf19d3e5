package packing

import (
	"math"
	"slices"
)

// A search from a vertex looks at searchPairs pairs, and at searchPairsPerDegree more for
// each pair of that vertex, so that a pass over all vertices is linear in the graph.
const (
	searchPairs          = 200
	searchPairsPerDegree = 20
)

// pathLengths is the most positive pairs of a cycle in each pass. Short cycles go first, as they
// add as much to the bound as long ones and take from fewer pairs.
var pathLengths = []int{2, 3, 3, 4, 8}

// step is a positive pair, and the vertex that it leads to.
type step struct{ vertex, pair int32 }

// cyclePacker packs cycles: a path of positive pairs, and a negative pair between its ends, which
// need not be listed. A clustering that keeps the path whole joins the ends, so it violates a pair.
type cyclePacker struct {
	packer *packer
	// parent leads from each reached vertex towards the source. Elsewhere its vertex is none.
	parent  []step
	reached []int32
}

func newCyclePacker(p *packer) *cyclePacker {
	return &cyclePacker{packer: p, parent: slices.Repeat([]step{{vertex: none}}, p.g.N())}
}

// pack searches breadth first from source through the positive pairs that have a residual, along
// paths of up to longest pairs. It closes a cycle at each vertex that is negative to the source.
func (c *cyclePacker) pack(source int32, longest int) {
	p, parent := c.packer, c.parent
	allowed := searchPairs + searchPairsPerDegree*p.g.Degree(source)
	scanned := 0
	c.reached = append(c.reached[:0], source)
	parent[source].vertex = source
	for i := 0; i < len(c.reached) && scanned < allowed; i++ {
		v := c.reached[i]
		length, bottleneck := c.pathTo(source, v)
		if length >= longest {
			continue
		}
		neighbors, pairs := p.pairsAt(v)
		for k := 0; k < len(neighbors) && bottleneck > 0 && scanned < allowed; k++ {
			scanned++
			u, residual := neighbors[k], p.residual[pairs[k]]
			if residual <= 0 || parent[u].vertex != none {
				continue
			}
			parent[u] = step{v, pairs[k]}
			c.reached = append(c.reached, u)
			if v == source {
				continue
			}
			amount := min(bottleneck, residual, p.repulsion(source, u))
			if amount > 0 {
				c.take(source, u, amount)
				bottleneck -= amount
			}
		}
	}
	for _, v := range c.reached {
		parent[v].vertex = none
	}
	p.budget.Spend(20 + 10*len(c.reached) + 5*scanned)
}

// pathTo returns the number of pairs on the search's path to end, and the least of their residuals.
func (c *cyclePacker) pathTo(source, end int32) (length int, bottleneck float64) {
	bottleneck = math.MaxFloat64
	for v := end; v != source; v = c.parent[v].vertex {
		bottleneck = min(bottleneck, c.packer.residual[c.parent[v].pair])
		length++
	}
	return length, bottleneck
}

// take packs the cycle that the search's path to end makes with the pair of its ends.
func (c *cyclePacker) take(source, end int32, amount float64) {
	for v := end; v != source; v = c.parent[v].vertex {
		c.packer.takePositive(v, c.parent[v].vertex, c.parent[v].pair, amount)
	}
	c.packer.takeNegative(source, end, amount)
	c.packer.commit(1, amount)
}
