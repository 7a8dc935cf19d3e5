package minimax

import (
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
)

// status is what is known of one vertex and one open cluster.
type status uint8

const (
	unseen status = iota // free, but no member wants it, so the LP has no variable for it
	free
	in
	out
	// seeing is no status, but marks a call of see on the trail.
	seeing
)

// openCluster is a cluster that the branch and bound is deciding, with the LP's
// share x of each vertex in it.
type openCluster struct {
	status  []status
	columns []int32 // the vertices that have a variable
	members []int32
	seen    []bool // those whose friends all have one, or are out
	x       []float64
	size    [2]float64 // the sum of x times size, by side
	link    []float64  // the sum of x[w] * surplus over w listed at u
	load    []float64  // the sum of x[w] * weight over positive w at u; nil if it is link / 2
}

// bytesPerShare is the memory of an openCluster, for each vertex of the graph.
const bytesPerShare = 34

func newOpenCluster(g *graph.Graph) *openCluster {
	n := g.N()
	c := &openCluster{
		status: make([]status, n), seen: make([]bool, n), x: make([]float64, n), link: make([]float64, n),
	}
	if !g.Unit() {
		c.load = make([]float64, n)
	}
	return c
}

func (c *openCluster) loadAt(u int32) float64 {
	if c.load == nil {
		return c.link[u] / 2
	}
	return c.load[u]
}

type column struct{ cluster, vertex int32 }

type change struct {
	column
	was status
}

// domain is a node of the branch and bound: some open clusters, and for each
// the vertices that are in it or out of it. Changes can be undone.
type domain struct {
	problem   *problem.Problem
	g         *graph.Graph
	caps      []float64
	clusters  []*openCluster
	spare     []*openCluster
	clusterOf []int32 // the cluster that each vertex is in, or -1
	trail     []change
	// watched are the vertices that cannot stay alone and are next to a variable.
	watched   []int32
	isWatched []bool
	// grown is set when a cluster gains a variable.
	grown bool
	work  int
	// self is 1 if a vertex is on the side that it faces, and otherwise 0.
	self float64
}

func newDomain(p *problem.Problem, caps []float64) domain {
	g := p.Graph
	d := domain{problem: p, g: g, caps: caps, clusterOf: slices.Repeat([]int32{-1}, g.N()), isWatched: make([]bool, g.N())}
	if !g.Bipartite() {
		d.self = 1
	}
	return d
}

// open starts a cluster, and returns its number.
func (d *domain) open() int32 {
	if len(d.spare) == 0 {
		d.spare = append(d.spare, newOpenCluster(d.g))
	}
	c := d.spare[len(d.spare)-1]
	d.clusters, d.spare = append(d.clusters, c), d.spare[:len(d.spare)-1]
	j := int32(len(d.clusters) - 1)
	d.trail = append(d.trail, change{column: column{j, -1}})
	for _, other := range d.clusters[:j] {
		for _, u := range other.members {
			d.record(j, u, out)
		}
	}
	return j
}

func (d *domain) record(j, u int32, now status) {
	c := d.clusters[j]
	d.trail = append(d.trail, change{column{j, u}, c.status[u]})
	if c.status[u] == unseen && now != out {
		c.columns = append(c.columns, u)
		d.grown = true
		neighbors, weights := d.g.Neighbors(u)
		for i, w := range neighbors {
			if weights[i] > 0 && !d.isWatched[w] && !objective.Within(d.g.Positive(w), d.caps[w]) {
				d.isWatched[w], d.watched = true, append(d.watched, w)
			}
		}
		d.work += len(neighbors)
	}
	if c.status[u] = now; now == in {
		d.clusterOf[u], c.members = j, append(c.members, u)
	}
}

// decide puts u in or out of cluster j, with all that follows from the rules. It
// reports whether that is consistent.
func (d *domain) decide(j, u int32, now status) bool {
	c := d.clusters[j]
	if c.status[u] >= in {
		return c.status[u] == now
	}
	d.record(j, u, now)
	if block := d.problem.Rules.Block(u); block != nil {
		// Going round the block in a ring keeps this linear in its size.
		at, _ := slices.BinarySearch(block, u)
		if !d.decide(j, block[(at+1)%len(block)], now) {
			return false
		}
	}
	if now == out {
		return true
	}
	for other := range int32(len(d.clusters)) {
		if other != j && !d.decide(other, u, out) {
			return false
		}
	}
	d.see(j, u)
	return !slices.ContainsFunc(d.problem.Rules.QuotasOf(u), func(q int32) bool { return !d.propagate(j, q) })
}

// see gives cluster j a variable for each vertex that u wants. Only then does u's row hold without the others.
func (d *domain) see(j, u int32) {
	c := d.clusters[j]
	if c.seen[u] {
		return
	}
	c.seen[u], d.trail = true, append(d.trail, change{column{j, u}, seeing})
	neighbors, weights := d.g.Neighbors(u)
	for i, w := range neighbors {
		if c.status[w] == unseen && weights[i] > 0 {
			d.record(j, w, free)
		}
	}
	d.work += len(neighbors)
}

// undo takes back the changes since the trail had this length.
func (d *domain) undo(length int) {
	for _, ch := range slices.Backward(d.trail[length:]) {
		c, u := d.clusters[ch.cluster], ch.vertex
		if u < 0 {
			d.clusters, d.spare = d.clusters[:ch.cluster], append(d.spare, c)
			continue
		}
		if ch.was == seeing {
			c.seen[u] = false
			continue
		}
		if c.status[u] == in {
			d.clusterOf[u], c.members = -1, c.members[:len(c.members)-1]
		}
		if ch.was == unseen && c.status[u] != out {
			d.set(c, u, 0)
			c.columns = c.columns[:len(c.columns)-1]
		}
		c.status[u] = ch.was
	}
	d.trail = d.trail[:length]
}

// undecided reports whether u is free in some cluster.
func (d *domain) undecided(u int32) bool {
	return slices.ContainsFunc(d.clusters, func(c *openCluster) bool { return c.status[u] == free })
}

// set changes u's share in c.
func (d *domain) set(c *openCluster, u int32, x float64) {
	step := x - c.x[u]
	if step == 0 {
		return
	}
	c.x[u] = x
	c.size[d.g.Side(u)] += step * d.g.Size(u)
	neighbors, weights := d.g.Neighbors(u)
	d.work += len(neighbors)
	link := c.link
	if c.load == nil {
		step *= 2
		for _, w := range neighbors {
			link[w] += step
		}
		return
	}
	_, surplus, shift := d.g.Surplus(u)
	for i, w := range neighbors {
		link[w] += step * (surplus[i] + shift)
		c.load[w] += step * (weights[i] + math.Abs(weights[i])) / 2
	}
}

// errorInside is u's error if it were wholly in c, and the other shares stayed.
func (d *domain) errorInside(c *openCluster, u int32) float64 {
	size := d.g.Size(u)
	return d.g.Positive(u) + d.g.Missing()*size*(c.size[d.g.Facing(u)]-d.self*c.x[u]*size) - c.link[u]
}

// errorOutside is the positive weight from u to the clusters in which its
// status is out or also, and those clusters as a set. Only the first 64 count.
func (d *domain) errorOutside(u int32, also status) (err float64, clusters uint64) {
	for j, c := range d.clusters[:min(64, len(d.clusters))] {
		if c.status[u] == out || c.status[u] == also {
			err += c.loadAt(u)
			clusters |= 1 << j
		}
	}
	return err, clusters
}
