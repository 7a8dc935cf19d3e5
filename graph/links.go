package graph

import (
	"slices"
	"strings"

	"github.com/localcc/localcc/internal/base/fault"
)

// Pair is two vertices.
type Pair = [2]int32

// Links are the pairs that every clustering must keep together or apart.
type Links struct {
	Must, Cannot []Pair
	// Groups are the classes that the must-link pairs connect.
	Groups *Partition
	apart  [][]int32 // by group: the other ends of its cannot-link pairs
}

// Links returns the graph's constraints, or nil if it has none.
func (g *Graph) Links() *Links { return g.links }

// WithLinks returns the graph with these constraints in place of its own. If
// they contradict each other, the error names the pairs.
func (g *Graph) WithLinks(must, cannot []Pair) (*Graph, error) {
	for _, pair := range slices.Concat(must, cannot) {
		if u, v := pair[0], pair[1]; min(u, v) < 0 || int(max(u, v)) >= g.N() {
			return nil, fault.Invalid("the linked pair (%d, %d) is out of range for %d vertices", u, v, g.N())
		}
	}
	links := newLinks(g.N(), must, cannot)
	for _, pair := range cannot {
		u, v := fault.Vertex(pair[0]), fault.Vertex(pair[1])
		if u == v {
			return nil, fault.Invalid("cannot_link (%v, %v) parts a vertex from itself", u, v)
		}
		if links.Groups.Of[u] == links.Groups.Of[v] {
			return nil, links.Contradiction(pair[:], "cannot_link (%v, %v)", u, v)
		}
	}
	linked := *g
	linked.links = links
	return &linked, nil
}

func newLinks(n int, must, cannot []Pair) *Links {
	if len(must)+len(cannot) == 0 {
		return nil
	}
	sets := Sets(Singletons(n))
	for _, pair := range must {
		sets.Union(pair[0], pair[1])
	}
	l := &Links{Must: must, Cannot: cannot, Groups: sets.Partition()}
	l.apart = make([][]int32, l.Groups.Len())
	for _, pair := range cannot {
		for i, v := range pair {
			l.apart[l.Groups.Of[v]] = append(l.apart[l.Groups.Of[v]], pair[1-i])
		}
	}
	return l
}

// Contradiction returns the error for a constraint that forbids some vertices of one group to be together.
// The format and its arguments name the constraint. The message adds the shortest chains of must-link pairs
// that join the vertices.
func (l *Links) Contradiction(vertices []int32, format string, args ...any) error {
	const mostNamed = 20 // pairs, so that the message stays readable
	pairs := l.joiningPairs(vertices)
	var named []string
	for _, pair := range pairs[:min(len(pairs), mostNamed)] {
		named = append(named, "(%v, %v)")
		args = append(args, fault.Vertex(pair[0]), fault.Vertex(pair[1]))
	}
	format += " contradicts must_link " + strings.Join(named, ", ")
	if len(pairs) > mostNamed {
		format += " and %d more"
		args = append(args, len(pairs)-mostNamed)
	}
	return fault.Invalid(format+"; drop one of these pairs", args...)
}

// joiningPairs returns the must-link pairs on shortest paths from each of the vertices to the last one.
func (l *Links) joiningPairs(vertices []int32) (pairs []Pair) {
	linked := map[int32][]int32{}
	for _, pair := range l.Must {
		linked[pair[0]] = append(linked[pair[0]], pair[1])
		linked[pair[1]] = append(linked[pair[1]], pair[0])
	}
	root := vertices[len(vertices)-1]
	parent := map[int32]int32{root: root}
	for queue := []int32{root}; len(queue) > 0; queue = queue[1:] {
		for _, u := range linked[queue[0]] {
			if _, seen := parent[u]; !seen {
				parent[u] = queue[0]
				queue = append(queue, u)
			}
		}
	}
	joined := map[int32]bool{root: true}
	for _, v := range vertices {
		for ; !joined[v]; v = parent[v] {
			joined[v] = true
			pairs = append(pairs, Pair{v, parent[v]})
		}
	}
	return pairs
}

// restrict returns the same constraints among vertices, which hold whole groups.
func (l *Links) restrict(vertices []int32, position func(v int32) int32) *Links {
	if l == nil {
		return nil
	}
	var must, cannot []Pair
	for i, v := range vertices {
		if first := l.Group(v)[0]; first != v {
			must = append(must, Pair{position(first), int32(i)})
			continue
		}
		for _, u := range l.Apart(v) {
			if l.Group(u)[0] > v && position(u) >= 0 {
				cannot = append(cannot, Pair{int32(i), position(u)})
			}
		}
	}
	return newLinks(len(vertices), must, cannot)
}

// Group returns the vertices that must be with v, v among them.
func (l *Links) Group(v int32) []int32 { return l.Groups.Members(l.Groups.Of[v]) }

// Apart returns vertices whose groups cannot be with v's group.
func (l *Links) Apart(v int32) []int32 {
	if l == nil {
		return nil
	}
	return l.apart[l.Groups.Of[v]]
}

// Enforce changes labels, which are in [0, len(labels)), so that the links hold.
// Labels that already satisfy them keep their clusters.
func (l *Links) Enforce(labels []int32) {
	if l == nil {
		return
	}
	for v := range labels {
		labels[v] = labels[l.Group(int32(v))[0]]
	}
	fresh := int32(Renumber(labels))
	for _, pair := range l.Cannot {
		if labels[pair[0]] == labels[pair[1]] {
			for _, v := range l.Group(pair[1]) {
				labels[v] = fresh
			}
			fresh++
		}
	}
}
