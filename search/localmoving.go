package search

import (
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/portfolio/param"
	"github.com/localcc/localcc/problem"
)

// LocalMoving minimises the sum of weights[v] * error(v). A pair then costs its
// weight times the sum of its vertices' weights, wherever else they are.
type LocalMoving struct {
	g       *graph.Graph
	rules   *problem.Rules
	weights []float64
	// pairWeight is that sum if it is the same for all pairs, and otherwise 0.
	pairWeight float64
	// unit is the typical cost of a pair, and sets the scale of temperatures.
	unit   float64
	rng    random
	budget *effort.Budget

	labels    []int32
	clusters  []summary
	columns   []mass // by cluster, in a bipartite graph
	vacant    vacancies
	occupancy *problem.Occupancy
	// With quotas: each vertex's last margin, and for each cluster a member with a low one.
	margins []float64
	loosest []int32

	options       []int32
	costs         []float64
	queue         []int32 // a ring
	head, waiting int
	queued        []bool
	rest          []uint8 // sweeps that a firmly placed vertex sits out
	chain         *chain
	upcoming      []int32 // the clusters that lookAhead last asked for
	prefetched    int     // keeps the compiler from dropping the reads
	looksAhead    bool
}

// NewLocalMoving returns a LocalMoving with its own stream of random numbers.
func NewLocalMoving(p *problem.Problem, weights []float64, seed, stream uint64) *LocalMoving {
	g, n := p.Graph, p.N()
	s := &LocalMoving{
		g: g, rules: p.Rules, occupancy: p.Rules.NewOccupancy(), weights: weights, rng: newRandom(seed, stream),
		labels: make([]int32, n), clusters: make([]summary, n),
		vacant: newVacancies(n), queue: make([]int32, n), queued: make([]bool, n), rest: make([]uint8, n),
	}
	if g.Bipartite() {
		s.columns = make([]mass, n)
	}
	if s.occupancy != nil {
		s.margins, s.loosest = make([]float64, n), slices.Repeat([]int32{none}, n)
	}
	if n > 0 && problem.Uniform(weights[:g.Rows()]) && problem.Uniform(weights[g.Rows():]) {
		s.pairWeight = weights[0] + weights[n-1]
	}
	for _, w := range weights {
		s.unit += 2 * w / float64(n)
	}
	s.unit *= typicalWeight(g)
	return s
}

func (s *LocalMoving) load(labels []int32, budget *effort.Budget) {
	s.budget = budget
	copy(s.labels, labels)
	clear(s.clusters)
	clear(s.columns)
	s.occupancy.Load(labels)
	for v, c := range labels {
		s.add(c, s.massOf([]int32{int32(v)}), 1)
	}
	for c := range int32(len(labels)) {
		if s.empty(c) {
			s.vacant.add(c)
		}
	}
	budget.Spend(4 * len(labels))
}

func (s *LocalMoving) empty(c int32) bool { return s.clusters[c].count == 0 }

func (s *LocalMoving) enqueue(v int32) {
	if !s.queued[v] {
		s.queue[(s.head+s.waiting)%len(s.queue)], s.queued[v] = v, true
		s.waiting++
	}
}

func (s *LocalMoving) enqueueAll() {
	for v := range int32(len(s.queue)) {
		s.queue[v], s.queued[v] = v, true
	}
	s.head, s.waiting = 0, len(s.queue)
	s.rng.shuffle(s.queue)
}

// enqueueAround queues the vertices whose pair with v is violated.
func (s *LocalMoving) enqueueAround(v int32) {
	neighbors, weights := s.g.Neighbors(v)
	for i, u := range neighbors {
		if (s.labels[u] != s.labels[v]) == (weights[i] > 0) {
			s.enqueue(u)
		}
	}
}

// descend moves the queued vertices while that gains, revisiting the neighbours of each move.
func (s *LocalMoving) descend() {
	s.looksAhead = len(s.queue) > param.CachedVertices
	for s.waiting > 0 && !s.budget.Out() {
		if s.looksAhead {
			s.lookAhead()
		}
		v := s.queue[s.head]
		if moved, _ := s.placeVertex(v, 0); moved {
			s.enqueueAround(v)
		}
		s.queued[v], s.head = false, (s.head+1)%len(s.queue)
		s.waiting--
	}
	s.looksAhead = false
}

// placeCells moves each cell of a partition as one, queues those that moved, and
// reports whether any did.
func (s *LocalMoving) placeCells(cells *graph.Partition) (changed bool) {
	for c := int32(0); int(c) < cells.Len() && !s.budget.Out(); c++ {
		members := cells.Members(c)
		if len(members) == 1 {
			continue
		}
		if moved, _ := s.place(members, cells.Of, 0); moved {
			changed = true
			for _, v := range members {
				s.enqueue(v)
			}
		}
	}
	return changed
}

// converge alternates moves of vertices and merges of whole clusters. Once a graph's
// size has used up the repeated passes, it looks only where something is likely to move.
func (s *LocalMoving) converge() {
	s.enqueueAll()
	s.descend()
	spare, pass := param.RepeatedPassWork, 4*s.g.Pairs()+20*s.g.N()
	for before, merged := []int32(nil), true; merged && !s.budget.Out(); s.descend() {
		var tried []bool // by cluster; nil is all
		if spare -= pass; before != nil {
			tried = s.changedSince(before)
		} else if spare < 0 {
			tried = s.mayJoinLarger()
		}
		clusters := graph.Cells(s.labels, func(v int32) bool { return tried == nil || tried[s.labels[v]] })
		if spare < 0 {
			before = slices.Clone(s.labels)
		}
		if merged = s.placeCells(clusters); spare < 0 && !s.budget.Out() {
			s.enqueueLoose()
		} else if merged {
			s.enqueueAll()
		}
	}
}

// changedSince marks the clusters that a vertex has joined or left.
func (s *LocalMoving) changedSince(before []int32) []bool {
	changed := make([]bool, len(before))
	for v, c := range before {
		if c != s.labels[v] {
			changed[c], changed[s.labels[v]] = true, true
		}
	}
	return changed
}

// mayJoinLarger marks the clusters whose pairs to the outside could pay for a merge with one of their
// own size. Every merge that gains has one of those as its smaller side. It returns nil if it cannot tell.
func (s *LocalMoving) mayJoinLarger() []bool {
	if s.pairWeight == 0 || s.columns != nil || s.g.Missing() == 0 {
		return nil
	}
	outward, may := make([]float64, len(s.labels)), make([]bool, len(s.labels))
	for v, c := range s.labels {
		neighbors, surplus, shift := s.g.Surplus(int32(v))
		sum := 0.0
		for i, u := range neighbors {
			if s.labels[u] != c {
				sum += max(0, surplus[i]+shift)
			}
		}
		outward[c] += sum
	}
	for c, sum := range outward {
		size := s.clusters[c].rows.size
		may[c] = sum > s.g.Missing()*size*size
	}
	s.budget.Spend(s.g.Pairs() + 4*len(s.labels))
	return may
}

// enqueueLoose queues the vertices that have no less error than they would alone. A recount finds them many times faster than a pass would.
func (s *LocalMoving) enqueueLoose() {
	for v, err := range s.g.Errors(s.labels) {
		if err >= s.g.Positive(int32(v)) {
			s.enqueue(int32(v))
		}
	}
	s.budget.Spend(s.g.Pairs() + 4*len(s.labels))
}

// Descend returns a local optimum near labels.
func (s *LocalMoving) Descend(labels []int32, budget *effort.Budget) []int32 {
	s.load(labels, budget)
	s.converge()
	return slices.Clone(s.labels)
}

// Insert gives some vertices their best places among the others.
func (s *LocalMoving) Insert(labels, vertices []int32, budget *effort.Budget) []int32 {
	s.load(labels, budget)
	for moved := true; moved && !budget.Out(); {
		moved = false
		for i := 0; i < len(vertices) && !budget.Out(); i++ {
			placed, _ := s.placeVertex(vertices[i], 0)
			moved = moved || placed
		}
	}
	return slices.Clone(s.labels)
}

// Anneal reheats labels to a random temperature and cools them over the budget.
// The result may be worse than labels, but has parts for Recombine to take.
func (s *LocalMoving) Anneal(labels []int32, budget *effort.Budget) []int32 {
	s.load(labels, budget)
	clear(s.rest)
	hot, cold := s.rng.between(param.CoolestStart, param.HottestStart), param.FinalTemperature
	total := float64(budget.Left())
	reserve := min(total/2, float64(param.DescentWorkPerPair*s.g.Pairs()+param.DescentWorkPerVertex*s.g.N())) // for the last descent
	for float64(budget.Left()) > reserve && !budget.Out() {
		// Even steps in 1/T spend most of the time where the structure freezes.
		done := (total - float64(budget.Left())) / (total - reserve)
		temperature := s.unit / (1/hot + done*(1/cold-1/hot))
		budget.Spend(len(s.rest))
		for v := int32(0); int(v) < len(s.rest) && !budget.Out(); v++ {
			if s.rest[v] > 0 {
				s.rest[v]--
			} else if _, margin := s.placeVertex(v, temperature); margin > param.RestMargin*temperature {
				s.rest[v] = uint8(min(param.LongestRest, margin/temperature-param.RestMargin+1))
			}
		}
	}
	s.converge()
	return slices.Clone(s.labels)
}

// MoveSubclusters tries to move, as one, the parts into which another clustering cuts the
// clusters of labels.
func (s *LocalMoving) MoveSubclusters(labels, other []int32, budget *effort.Budget) []int32 {
	s.load(labels, budget)
	cells := graph.Overlay(graph.NewPartition(slices.Clone(labels)), other)
	if s.placeCells(graph.NewPartition(cells)) {
		s.converge()
	}
	return slices.Clone(s.labels)
}
