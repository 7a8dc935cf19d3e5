package cuts

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/heap"
)

// Separator finds the conflicts that the model's point violates, around one vertex at a time.
type Separator struct {
	m *Model
	// Offer receives each conflict, which it may not keep. It may move the point.
	Offer func(c *Conflict, violation float64)
	// Least is the smallest violation that counts.
	Least float64

	rng    *rand.Rand
	budget *effort.Budget
	// support lists at each vertex the pairs that were together at all at the last Load, the most together first.
	support [][]arc
	// variables lists at each vertex the other ends of its variables, as of then.
	variables [][]arc
	arcs      []arc
	conflict  Conflict

	// Scratch space by vertex, zero between calls, and the vertices at which it is not.
	score, own []float64
	mark       []uint8
	parent     []int32
	touched    []int32
	leaves     []int32
	candidates []arc
	queue      heap.Max[int32]
}

type arc struct {
	to, variable int32
	x            float64
}

// negligible is the value up to which a pair counts as apart.
const negligible = 1e-7

// NewSeparator returns a Separator with its own stream of random numbers.
func NewSeparator(m *Model, seed uint64) *Separator {
	n := m.N()
	return &Separator{
		m: m, rng: rand.New(rand.NewPCG(seed, 0)), support: make([][]arc, n), variables: make([][]arc, n),
		score: make([]float64, n), own: make([]float64, n), mark: make([]uint8, n), parent: make([]int32, n),
	}
}

// Load reads the point, and sets the budget that the searches spend from.
func (s *Separator) Load(budget *effort.Budget) {
	m, degrees := s.m, s.parent
	s.budget = budget
	clear(degrees)
	for _, pair := range m.Pairs {
		degrees[pair.U]++
		degrees[pair.V]++
	}
	s.arcs = slices.Grow(s.arcs[:0], 2*len(m.Pairs))[:2*len(m.Pairs)]
	free := s.arcs
	for v, degree := range degrees {
		s.variables[v], s.support[v], free = free[:degree], free[:0], free[degree:]
	}
	for e, pair := range m.Pairs {
		x := m.At(int32(e))
		for _, ends := range [2]graph.Pair{{pair.U, pair.V}, {pair.V, pair.U}} {
			if v, a := ends[0], (arc{ends[1], int32(e), x}); x > negligible {
				s.support[v] = append(s.support[v], a)
			} else {
				degrees[v]--
				s.variables[v][degrees[v]] = a
			}
		}
	}
	for _, arcs := range s.support {
		slices.SortFunc(arcs, func(a, b arc) int { return cmp.Compare(b.x, a.x) })
		budget.Spend(40 * len(arcs))
	}
	budget.Spend(25*len(m.Pairs) + 20*m.N())
}

// offer passes on the conflict if the point, which may have moved since Load, violates it.
func (s *Separator) offer() bool {
	c := &s.conflict
	s.budget.Spend(20 * (len(c.Apart) + len(c.Together)))
	violation := s.m.shortfall(c)
	if violation > s.Least {
		s.Offer(c, violation)
	}
	return violation > s.Least
}

// The marks of the vertices whose pair with some vertex may be said to be together, and of those that weigh nothing with it.
const usable, weightless = 1, 2

// markUsable sets or clears the marks for v's listed pairs and variables.
func (s *Separator) markUsable(v int32, set bool) {
	if s.m.complete {
		return
	}
	var yes, no uint8
	if set {
		yes, no = usable, weightless
	}
	neighbors, weights := s.m.Graph.Neighbors(v)
	for i, u := range neighbors {
		if s.mark[u] = yes; weights[i] == 0 {
			s.mark[u] = no
		}
	}
	for _, a := range s.variables[v] {
		s.mark[a.to] = yes
	}
	s.budget.Spend(2 * (len(neighbors) + len(s.variables[v])))
}

// isUsable reports whether a row may say that u is together with v, whose marks are set.
// It is of no use to say that of a pair that can be together at no cost and is in no other row.
func (s *Separator) isUsable(v, u int32) bool {
	m := s.m
	return m.complete || s.mark[u] == usable || s.mark[u] == 0 && m.Graph.Unlisted(u, v) < 0 || m.Rules.Apart(u, v)
}
