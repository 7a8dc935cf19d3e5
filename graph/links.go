package graph

import (
	"slices"
	"strings"

	"github.com/localcc/localcc/internal/fault"
)

// Pair is two vertices.
type Pair = [2]int32

// Links are the pairs that every clustering must keep together or apart.
type Links struct {
	Must, Cannot []Pair
	// Groups are the classes that the must-link pairs connect.
	Groups *Partition
	apart  [][]int32 // by group
}

// Links returns the graph's constraints, or nil if it has none.
func (g *Graph) Links() *Links { return g.links }

// WithLinks returns the graph with these constraints in place of its own. If
// they contradict each other, the error names the pairs.
func (g *Graph) WithLinks(must, cannot []Pair) (*Graph, error) {
	for _, pair := range slices.Concat(must, cannot) {
		if min(pair[0], pair[1]) < 0 || int(max(pair[0], pair[1])) >= g.N() {
			return nil, fault.Invalid("the linked pair (%d, %d) is out of range for %d vertices", pair[0], pair[1], g.N())
		}
	}
	linked := *g
	linked.links = newLinks(g.N(), must, cannot)
	for _, pair := range cannot {
		if of := linked.links.Groups.Of; of[pair[0]] == of[pair[1]] {
			return nil, contradiction(must, pair)
		}
	}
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

// contradiction names the shortest chain of must-link pairs that joins a pair.
func contradiction(must []Pair, cannot Pair) error {
	from, to := cannot[0], cannot[1]
	if from == to {
		return fault.Invalid("cannot_link (%v, %v) parts a vertex from itself", fault.Vertex(from), fault.Vertex(to))
	}
	linked := map[int32][]int32{}
	for _, pair := range must {
		linked[pair[0]] = append(linked[pair[0]], pair[1])
		linked[pair[1]] = append(linked[pair[1]], pair[0])
	}
	next := map[int32]int32{to: to}
	for queue := []int32{to}; len(queue) > 0; queue = queue[1:] {
		for _, u := range linked[queue[0]] {
			if _, seen := next[u]; !seen {
				next[u], queue = queue[0], append(queue, u)
			}
		}
	}
	args := []any{fault.Vertex(from), fault.Vertex(to)}
	for v := from; v != to; v = next[v] {
		args = append(args, fault.Vertex(v), fault.Vertex(next[v]))
	}
	chain := strings.Repeat(", (%v, %v)", len(args)/2-1)[2:]
	return fault.Invalid("cannot_link (%v, %v) contradicts must_link "+chain+"; drop one of these pairs", args...)
}

// restrict keeps the links among the vertices with a positive position.
func (l *Links) restrict(n int, position []int32) *Links {
	if l == nil {
		return nil
	}
	inside := func(pairs []Pair) (kept []Pair) {
		for _, pair := range pairs {
			if u, v := position[pair[0]], position[pair[1]]; u > 0 && v > 0 {
				kept = append(kept, Pair{u - 1, v - 1})
			}
		}
		return kept
	}
	return newLinks(n, inside(l.Must), inside(l.Cannot))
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
