package bound

import (
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/objective"
)

// status is what is known of one vertex and one open cluster.
type status uint8

const (
	unseen status = iota // free, but no member wants it, so the LP has no variable for it
	free
	in
	out
)

// openCluster is a cluster that the branch and bound is deciding, with the LP's
// share x of each vertex in it.
type openCluster struct {
	status  []status
	columns []int32 // the vertices that have a variable
	members []int32
	x       []float64
	size    [2]float64 // the sum of x, by side
	link    []float64  // the sum of x[w] * (weight + missing) over w listed at u
	load    []float64  // the sum of x[w] * weight over positive w at u; nil if it is link / 2
	basic   []bool
	// Scratch of the simplex method.
	cost, alpha []float64
}

// bytesPerShare is the memory of an openCluster, for each vertex of the graph.
const bytesPerShare = 50

func newOpenCluster(g *graph.Graph) *openCluster {
	n := g.N()
	c := &openCluster{
		status: make([]status, n), x: make([]float64, n), link: make([]float64, n), basic: make([]bool, n),
		cost: make([]float64, n), alpha: make([]float64, n),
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

// assignment is a node of the branch and bound: some open clusters, and for each
// the vertices that are in it or out of it. Changes can be undone.
type assignment struct {
	g        *graph.Graph
	caps     []float64
	clusters []*openCluster
	spare    []*openCluster
	home     []int32 // the cluster that each vertex is in, or -1
	trail    []change
	// watched are the vertices that cannot stay alone and are next to a variable.
	watched   []int32
	isWatched []bool
	work      int
}

func newAssignment(g *graph.Graph, caps []float64) assignment {
	return assignment{g: g, caps: caps, home: slices.Repeat([]int32{-1}, g.N()), isWatched: make([]bool, g.N())}
}

// needy reports whether v cannot stay a singleton.
func needy(g *graph.Graph, caps []float64, v int32) bool {
	return !objective.Within(g.Positive(v), caps[v]) || g.Links() != nil && len(g.Links().Group(v)) > 1
}

// open starts a cluster, and returns its number.
func (a *assignment) open() int32 {
	if len(a.spare) == 0 {
		a.spare = append(a.spare, newOpenCluster(a.g))
	}
	c := a.spare[len(a.spare)-1]
	a.clusters, a.spare = append(a.clusters, c), a.spare[:len(a.spare)-1]
	j := int32(len(a.clusters) - 1)
	a.trail = append(a.trail, change{column: column{j, -1}})
	for _, other := range a.clusters[:j] {
		for _, u := range other.members {
			a.record(j, u, out)
		}
	}
	return j
}

func (a *assignment) record(j, u int32, now status) {
	c := a.clusters[j]
	a.trail = append(a.trail, change{column{j, u}, c.status[u]})
	if c.status[u] == unseen && now != out {
		c.columns = append(c.columns, u)
		neighbors, weights := a.g.Neighbors(u)
		for i, w := range neighbors {
			if weights[i] > 0 && !a.isWatched[w] && !objective.Within(a.g.Positive(w), a.caps[w]) {
				a.isWatched[w], a.watched = true, append(a.watched, w)
			}
		}
		a.work += len(neighbors)
	}
	if c.status[u] = now; now == in {
		a.home[u], c.members = j, append(c.members, u)
	}
}

// decide puts u in or out of cluster j, with all that follows from the links. It
// reports whether that is consistent.
func (a *assignment) decide(j, u int32, now status) bool {
	c := a.clusters[j]
	if c.status[u] >= in {
		return c.status[u] == now
	}
	a.record(j, u, now)
	links := a.g.Links()
	if links != nil {
		// Going round the group in a ring keeps this linear in its size.
		group := links.Group(u)
		at, _ := slices.BinarySearch(group, u)
		if !a.decide(j, group[(at+1)%len(group)], now) {
			return false
		}
	}
	if now == out {
		return true
	}
	for other := range int32(len(a.clusters)) {
		if other != j && !a.decide(other, u, out) {
			return false
		}
	}
	neighbors, weights := a.g.Neighbors(u)
	for i, w := range neighbors {
		if weights[i] > 0 && c.status[w] == unseen {
			a.record(j, w, free)
		}
	}
	return !slices.ContainsFunc(links.Apart(u), func(w int32) bool { return !a.decide(j, w, out) })
}

// undo takes back the changes since the trail had this length.
func (a *assignment) undo(length int) {
	for _, ch := range slices.Backward(a.trail[length:]) {
		c, u := a.clusters[ch.cluster], ch.vertex
		if u < 0 {
			a.clusters, a.spare = a.clusters[:ch.cluster], append(a.spare, c)
			continue
		}
		if c.status[u] == in {
			a.home[u], c.members = -1, c.members[:len(c.members)-1]
		}
		if ch.was == unseen && c.status[u] != out {
			a.set(c, u, 0)
			c.columns = c.columns[:len(c.columns)-1]
		}
		c.status[u] = ch.was
	}
	a.trail = a.trail[:length]
}

// set changes u's share in c.
func (a *assignment) set(c *openCluster, u int32, x float64) {
	step := x - c.x[u]
	if step == 0 {
		return
	}
	c.x[u] = x
	c.size[a.g.Side(u)] += step
	neighbors, weights := a.g.Neighbors(u)
	a.work += len(neighbors)
	link := c.link
	if c.load == nil {
		step *= 2
		for _, w := range neighbors {
			link[w] += step
		}
		return
	}
	for i, w := range neighbors {
		link[w] += step * (weights[i] + a.g.Missing())
		c.load[w] += step * (weights[i] + math.Abs(weights[i])) / 2
	}
}

// errorInside is u's error if it were wholly in c, and the other shares stayed.
func (a *assignment) errorInside(c *openCluster, u int32) float64 {
	mates := c.size[a.g.Facing(u)]
	if !a.g.Bipartite() {
		mates -= c.x[u]
	}
	return a.g.Positive(u) + a.g.Missing()*mates - c.link[u]
}

// errorOutside is the positive weight from u to the clusters that it is out of,
// and those clusters as a set. Only the first 64 count.
func (a *assignment) errorOutside(u int32) (err float64, clusters uint64) {
	for j, c := range a.clusters[:min(64, len(a.clusters))] {
		if c.status[u] == out {
			err += c.loadAt(u)
			clusters |= 1 << j
		}
	}
	return err, clusters
}
