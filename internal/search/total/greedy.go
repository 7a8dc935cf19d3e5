package total

import (
	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/heap"
	"github.com/localcc/localcc/internal/base/pairmap"
	"github.com/localcc/localcc/internal/search"
)

// greedyContraction joins the two clusters with the most weight between them, for as long as that is
// positive (Keuper et al., 2015). Each pair's surplus is first multiplied by up to 1 + noise. The graph
// must have one side, or unlisted pairs that weigh nothing.
func greedyContraction(g *graph.Graph, noise float64, rng *search.Random, budget *effort.Budget) []int32 {
	g = g.AsLists() // a contraction may have made it a matrix
	c := newClusterGraph(g)
	for u := int32(0); int(u) < g.N() && !budget.Out(); u++ {
		neighbors, surplus, shift := g.Surplus(u)
		for i, v := range neighbors {
			if v > u {
				c.add(link{u, v, (surplus[i] + shift) * (1 + noise*rng.Unit())})
			}
		}
		budget.Spend(40 * len(neighbors))
	}
	sets := graph.Sets(graph.Singletons(g.N()))
	for len(c.queue) > 0 && !budget.Out() {
		offered, e := c.queue.Pop()
		budget.Spend(80)
		l := c.links[e]
		if l.u == none {
			continue
		}
		if c.gain(l) < offered { // since the offer, a cluster has grown or a negative link was merged into this one
			c.offer(e)
			continue
		}
		large, small := l.u, l.v
		if len(c.linksAt[large]) < len(c.linksAt[small]) {
			large, small = small, large
		}
		budget.Spend(50 * len(c.linksAt[small]))
		sets.Union(large, small)
		c.links[e].u = none
		c.absorb(large, small)
	}
	return sets.Partition().Of
}

// link is all the listed pairs between two clusters.
type link struct {
	u, v    int32 // u is none once the link is contracted, or merged into another
	surplus float64
}

// clusterGraph is the graph of the clusters during a greedy contraction. Each cluster goes by one of its members.
type clusterGraph struct {
	missing float64
	sizes   []float64
	links   []link
	linksAt [][]int32
	between *pairmap.Map // the link between two clusters
	// queue holds links by the gain that they had when offered. A link may be in it several times.
	queue heap.Max[int32]
}

// newClusterGraph returns the singletons of g, with room for their links.
func newClusterGraph(g *graph.Graph) *clusterGraph {
	c := &clusterGraph{
		missing: g.Missing(),
		sizes:   make([]float64, g.N()),
		links:   make([]link, 0, g.Pairs()),
		linksAt: make([][]int32, g.N()),
		between: pairmap.New(g.Pairs() + g.Pairs()/4),
	}
	room := make([]int32, 2*g.Pairs()+g.N())
	for v := range int32(g.N()) {
		c.sizes[v] = g.Size(v)
		c.linksAt[v] = room[:0:g.Degree(v)]
		room = room[g.Degree(v):]
	}
	return c
}

// gain is the weight of all pairs between the clusters of a link, listed or not.
func (c *clusterGraph) gain(l link) float64 { return l.surplus - c.missing*c.sizes[l.u]*c.sizes[l.v] }

func (c *clusterGraph) offer(e int32) {
	if gain := c.gain(c.links[e]); gain > 0 {
		c.queue.Push(gain, e)
	}
}

func (c *clusterGraph) add(l link) {
	e := int32(len(c.links))
	c.links = append(c.links, l)
	c.linksAt[l.u] = append(c.linksAt[l.u], e)
	c.linksAt[l.v] = append(c.linksAt[l.v], e)
	c.between.Insert(l.u, l.v, e)
	c.offer(e)
}

// absorb hands the size and the links of one cluster to another, and merges the links that become parallel.
func (c *clusterGraph) absorb(large, small int32) {
	c.sizes[large] += c.sizes[small]
	for _, e := range c.linksAt[small] {
		l := &c.links[e]
		if l.u == none {
			continue
		}
		other := l.u ^ l.v ^ small // the end that is not small
		existing := c.between.Insert(large, other, e)
		if existing == e {
			l.u, l.v = large, other
			c.linksAt[large] = append(c.linksAt[large], e)
			continue
		}
		c.links[existing].surplus += l.surplus
		l.u = none
		if l.surplus > 0 {
			c.offer(existing)
		}
	}
	c.linksAt[small] = nil
}

// heaviestPairs returns the components that form when each vertex keeps only its heaviest positive pair in g.
// A vertex keeps none if that pair weighs less than it does in original, a graph with the same pairs.
func heaviestPairs(g, original *graph.Graph) *graph.Partition {
	const roundingError = 1e-9
	sets := graph.Sets(graph.Singletons(g.N()))
	for v := range int32(g.N()) {
		neighbors, weights := g.Neighbors(v)
		if len(weights) == 0 {
			continue
		}
		_, before := original.Neighbors(v)
		i := floats.MaxIdx(weights)
		if weights[i] > 0 && weights[i] >= before[i]*(1-roundingError) {
			sets.Union(v, neighbors[i])
		}
	}
	return sets.Partition()
}
