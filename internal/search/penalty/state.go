package penalty

import (
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
)

const none = -1

type vertex struct {
	cluster, next, previous int32
	size                    float64
	// inside is the sum of the surpluses of the listed pairs in its cluster.
	inside float64
	// As of its cluster's last refresh: its penalty, and the penalty's rise when
	// an unlisted mate of mean size comes and when one goes.
	penalty, up, down float64
}

type cluster struct {
	first int32
	count int32
	// fresh is the state's epoch if the members' penalties are up to date.
	fresh uint32
	// Sums over the members on each side.
	size, up, down [2]float64
}

// state is a clustering that knows each vertex's error. A move takes time in the
// vertex's degree; penalties are refreshed when next needed.
type state struct {
	g         *graph.Graph
	rules     *problem.Rules
	occupancy *problem.Occupancy
	vertices  []vertex
	clusters  []cluster
	vacant    search.Vacancies
	used      []int32 // see inUse; emptied when a cluster opens or closes
	budget    *effort.Budget
	penalty   penalty
	epoch     uint32
	// missCost multiplies the work of walking a cluster, once that misses the cache.
	missCost int
	meanSize float64
	// self is 1 if a vertex is on the side that it faces, and otherwise 0.
	self float64
}

func newState(p *problem.Problem) state {
	n := p.N()
	s := state{
		g: p.Graph, rules: p.Rules, occupancy: p.Rules.NewOccupancy(), vertices: make([]vertex, n), clusters: make([]cluster, n),
		vacant: search.NewVacancies(n), epoch: 1, missCost: min(MostMissCost, 1+n/effort.CachedVertices), meanSize: meanSize(p.Graph),
	}
	for v := range int32(n) {
		s.vertices[v].size = s.g.Size(v)
	}
	if !s.g.Bipartite() {
		s.self = 1
	}
	return s
}

func (s *state) load(labels []int32) {
	for c := range s.clusters {
		s.clusters[c] = cluster{first: none}
	}
	for v, c := range labels {
		s.link(int32(v), c)
	}
	s.occupancy.Load(labels)
	for c := range int32(len(labels)) {
		if s.empty(c) {
			s.vacant.Add(c)
		}
	}
	// Once cancelled, the errors may be wrong, but the clusters stay sound.
	for v := int32(0); int(v) < len(labels) && !s.budget.Cancelled(); v++ {
		neighbors, surplus, shift := s.g.Surplus(v)
		inside := 0.0
		for i, u := range neighbors {
			if labels[u] == labels[v] {
				inside += surplus[i] + shift
			}
		}
		s.vertices[v].inside = inside
	}
	s.budget.Spend(3*s.g.Pairs() + 10*len(labels))
}

func (s *state) labels() []int32 {
	labels := make([]int32, len(s.vertices))
	for v := range labels {
		labels[v] = s.vertices[v].cluster
	}
	return labels
}

func (s *state) empty(c int32) bool { return s.clusters[c].first == none }

func (s *state) count(c int32) int { return int(s.clusters[c].count) }

func (s *state) members(c int32) func(yield func(int32) bool) {
	return func(yield func(int32) bool) {
		for v := s.clusters[c].first; v != none && yield(v); {
			v = s.vertices[v].next
		}
	}
}

func (s *state) err(v int32) float64 {
	at := &s.vertices[v]
	return s.g.Positive(v) + s.g.Missing()*at.size*(s.clusters[at.cluster].size[s.g.Facing(v)]-s.self*at.size) - at.inside
}

func (s *state) link(v, c int32) {
	at, to := &s.vertices[v], &s.clusters[c]
	at.cluster, at.next, at.previous = c, to.first, none
	if to.first != none {
		s.vertices[to.first].previous = v
	} else {
		s.used = s.used[:0]
	}
	to.first, to.fresh = v, 0
	to.size[s.g.Side(v)] += at.size
	to.count++
}

func (s *state) move(v, to int32) {
	at := &s.vertices[v]
	own := at.cluster
	if own == to {
		return
	}
	from := &s.clusters[own]
	if at.next != none {
		s.vertices[at.next].previous = at.previous
	}
	if at.previous != none {
		s.vertices[at.previous].next = at.next
	} else if from.first = at.next; at.next == none {
		s.vacant.Add(own)
		s.used = s.used[:0]
	}
	from.size[s.g.Side(v)] -= at.size
	if from.count--; from.count == 0 {
		from.size = [2]float64{} // or rounding error would stay
	}
	from.fresh = 0
	s.link(v, to)
	s.occupancy.Move(v, own, to)
	neighbors, surplus, shift := s.g.Surplus(v)
	at.inside = 0
	for i, u := range neighbors {
		switch other, link := &s.vertices[u], surplus[i]+shift; other.cluster {
		case own:
			other.inside -= link
		case to:
			other.inside += link
			at.inside += link
		}
	}
	s.budget.Spend(4*len(neighbors) + 20)
}

func (s *state) setPenalty(p penalty) {
	if s.penalty, s.epoch = p, s.epoch+1; s.epoch == 0 {
		s.load(s.labels())
		s.epoch = 1
	}
}

// refreshed returns cluster c with its members' penalties up to date.
func (s *state) refreshed(c int32) *cluster {
	at := &s.clusters[c]
	if at.fresh == s.epoch {
		return at
	}
	at.fresh, at.up, at.down = s.epoch, [2]float64{}, [2]float64{}
	missing := s.g.Missing() * s.meanSize
	for v := at.first; v != none; v = s.vertices[v].next {
		member, err, side := &s.vertices[v], s.err(v), s.g.Side(v)
		member.penalty = s.penalty.at(v, err)
		step := missing * member.size
		member.up, member.down = s.penalty.at(v, err+step)-member.penalty, s.penalty.at(v, err-step)-member.penalty
		at.up[side] += member.up
		at.down[side] += member.down
	}
	s.budget.Spend(25 * s.count(c) * s.missCost)
	return at
}

// rise is the change in a penalty when an unlisted mate of so many mean sizes
// comes, or for a negative number goes, given the changes for one of them. Between
// and beyond those it is a parabola, which is exact for the total and the l2 norm.
func rise(up, down, sizes float64) float64 {
	switch sizes {
	case 1:
		return up
	case -1:
		return down
	default:
		return sizes * (up - down + sizes*(up+down)) / 2
	}
}

// meanSize is the mean of the vertices' sizes, or 1 if they have none.
func meanSize(g *graph.Graph) float64 {
	total := 0.0
	for v := int32(0); g.Sized() && int(v) < g.N(); v++ {
		total += g.Size(v)
	}
	if total == 0 {
		return 1
	}
	return total / float64(g.N())
}
