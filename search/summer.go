package search

import (
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/effort"
)

// mass describes a set of vertices to its unlisted pairs: the number of its
// vertices and their weight, on each side.
type mass struct{ count, weight [2]float64 }

func (m *mass) add(other *mass, sign float64) {
	for side := range 2 {
		m.count[side] += sign * other.count[side]
		m.weight[side] += sign * other.weight[side]
	}
}

// Summer minimises the sum of weights[v] * error(v). A pair then costs its
// weight times the sum of its vertices' weights, wherever else they are.
type Summer struct {
	g       *graph.Graph
	weights []float64
	// pairWeight is that sum if it is the same for all pairs, and otherwise 0.
	pairWeight float64
	// unit is the typical cost of a pair, and sets the scale of temperatures.
	unit   float64
	rng    random
	budget *effort.Budget

	labels []int32
	masses []mass
	vacant vacancies

	pull    []float64 // by cluster; zero between moves
	options []int32
	costs   []float64
	queue   []int32
	queued  []bool
	rest    []uint8 // sweeps that a well-settled vertex sits out
}

// NewSummer returns a Summer with its own stream of random numbers.
func NewSummer(g *graph.Graph, weights []float64, seed, stream uint64) *Summer {
	n := g.N()
	s := &Summer{
		g: g, weights: weights, rng: newRandom(seed, stream), labels: make([]int32, n), masses: make([]mass, n),
		vacant: newVacancies(n), pull: make([]float64, n), queue: make([]int32, n), queued: make([]bool, n), rest: make([]uint8, n),
	}
	uniform := func(w []float64) bool { return len(w) == 0 || slices.Min(w) == slices.Max(w) }
	if n > 0 && uniform(weights[:g.Rows()]) && uniform(weights[g.Rows():]) {
		s.pairWeight = weights[0] + weights[n-1]
	}
	for _, w := range weights {
		s.unit += 2 * w / float64(n)
	}
	s.unit *= typicalWeight(g)
	return s
}

// typicalWeight is the median of a sample of the vertices' mean positive weights.
func typicalWeight(g *graph.Graph) float64 {
	var sample []float64
	for v := int32(0); int(v) < g.N(); v += int32(1 + g.N()/1000) {
		if _, weights := g.Neighbors(v); g.Positive(v) > 0 {
			positives := 0.0
			for _, w := range weights {
				if w > 0 {
					positives++
				}
			}
			sample = append(sample, g.Positive(v)/positives)
		}
	}
	if len(sample) == 0 {
		return 1
	}
	slices.Sort(sample)
	return sample[len(sample)/2]
}

func (s *Summer) massOf(group []int32) (m mass) {
	for _, v := range group {
		side := s.g.Side(v)
		m.count[side]++
		m.weight[side] += s.weights[v]
	}
	return m
}

func (s *Summer) load(labels []int32, budget *effort.Budget) {
	s.budget = budget
	copy(s.labels, labels)
	clear(s.masses)
	for v, c := range labels {
		side := s.g.Side(int32(v))
		s.masses[c].count[side]++
		s.masses[c].weight[side] += s.weights[v]
	}
	for c := range int32(len(labels)) {
		if s.empty(c) {
			s.vacant.add(c)
		}
	}
	budget.Spend(4 * len(labels))
}

func (s *Summer) empty(c int32) bool { return s.masses[c].count[0]+s.masses[c].count[1] == 0 }

// gather sets pull[c] to what the listed pairs from group to cluster c gain over
// unlisted ones, and lists those clusters in options, the group's own first.
// The members of a larger group share a number in of.
func (s *Summer) gather(group, of []int32) {
	g, labels, pull, missing := s.g, s.labels, s.pull, s.g.Missing()
	own := labels[group[0]]
	options := append(s.options[:0], own)
	pull[own] = math.SmallestNonzeroFloat64 // so that it is not listed again
	for _, v := range group {
		neighbors, weights := g.Neighbors(v)
		s.budget.Spend(2*len(neighbors) + 20)
		for i, u := range neighbors {
			if len(group) > 1 && of[u] == of[v] {
				continue
			}
			c, scale := labels[u], s.pairWeight
			if scale == 0 {
				scale = s.weights[u] + s.weights[v]
			}
			if pull[c] == 0 {
				options = append(options, c)
			}
			pull[c] += (weights[i] + missing) * scale
		}
		for _, u := range g.Links().Apart(v) {
			options, pull[labels[u]] = append(options, labels[u]), math.Inf(-1)
		}
	}
	s.options = options
}

// place moves a group of one cluster's members to a cluster drawn at the given
// temperature. It returns whether they moved, and by how much their place was
// better than any other.
func (s *Summer) place(group, of []int32, temperature float64) (moved bool, margin float64) {
	s.gather(group, of)
	m, own := s.massOf(group), s.options[0]
	facing := m
	if s.g.Bipartite() {
		facing = mass{[2]float64{m.count[1], m.count[0]}, [2]float64{m.weight[1], m.weight[0]}}
	}
	s.masses[own].add(&m, -1)
	options, costs, missing := s.options[:0], s.costs[:0], s.g.Missing()
	margin = math.Inf(1)
	hopeless := 16 * temperature // above the cost of being alone
	for i, c := range s.options {
		pull := s.pull[c]
		if s.pull[c] = 0; pull <= 0 && i > 0 { // this also skips a cluster listed twice
			continue
		}
		other := &s.masses[c]
		cost := missing*(facing.count[0]*other.weight[0]+facing.weight[0]*other.count[0]+
			facing.count[1]*other.weight[1]+facing.weight[1]*other.count[1]) - pull
		if i == 0 {
			cost -= tieMargin * (math.Abs(cost) + math.Abs(pull))
		} else if cost-costs[0] < margin {
			margin = cost - costs[0]
		}
		if i == 0 || cost <= hopeless {
			options, costs = append(options, c), append(costs, cost)
		}
	}
	s.budget.Spend(3 * len(s.options))
	if !s.empty(own) {
		margin = min(margin, -costs[0])
		options, costs = append(options, -1), append(costs, 0)
	}
	s.costs = costs
	to := options[s.rng.choose(costs, temperature)]
	if to < 0 {
		to = s.vacant.peek(s.empty)
	}
	if s.masses[to].add(&m, 1); to == own {
		return false, margin
	}
	for _, v := range group {
		s.labels[v] = to
	}
	if s.empty(own) {
		s.masses[own] = mass{}
		s.vacant.add(own)
	}
	return true, 0
}

// tieMargin favours staying put, so that rounding error cannot make a search loop.
const tieMargin = 1e-12

// placeVertex is place for v and what must be with it, if v comes first among those.
func (s *Summer) placeVertex(v int32, temperature float64) (moved bool, margin float64) {
	links := s.g.Links()
	if links == nil {
		return s.place([]int32{v}, nil, temperature)
	}
	if group := links.Group(v); group[0] == v {
		return s.place(group, links.Groups.Of, temperature)
	}
	return false, 0
}

// descend moves vertices while that gains, revisiting the neighbours of each move.
func (s *Summer) descend() {
	n := len(s.labels)
	for v := range int32(n) {
		s.queue[v], s.queued[v] = v, true
	}
	s.rng.shuffle(s.queue)
	for head, waiting := 0, n; waiting > 0 && !s.budget.Out(); head = (head + 1) % n {
		v := s.queue[head]
		if moved, _ := s.placeVertex(v, 0); moved {
			neighbors, weights := s.g.Neighbors(v)
			for i, u := range neighbors {
				if !s.queued[u] && (s.labels[u] != s.labels[v]) == (weights[i] > 0) {
					s.queue[(head+waiting)%n], s.queued[u] = u, true
					waiting++
				}
			}
		}
		s.queued[v] = false
		waiting--
	}
}

// placeCells moves each cell of a partition as one, and reports whether any moved.
func (s *Summer) placeCells(cells *graph.Partition) (changed bool) {
	for c := int32(0); int(c) < cells.Len() && !s.budget.Out(); c++ {
		if members := cells.Members(c); len(members) > 1 {
			moved, _ := s.place(members, cells.Of, 0)
			changed = changed || moved
		}
	}
	return changed
}

// settle alternates moves of vertices and merges of whole clusters.
func (s *Summer) settle() {
	s.descend()
	for !s.budget.Out() && s.placeCells(graph.NewPartition(slices.Clone(s.labels))) {
		s.descend()
	}
}

// Descend returns a local optimum near labels.
func (s *Summer) Descend(labels []int32, budget *effort.Budget) []int32 {
	s.load(labels, budget)
	s.settle()
	return slices.Clone(s.labels)
}

const (
	// Temperatures are in pairs: an annealing starts between coolest and hottest, and ends at frozen.
	frozen, coolest, hottest = 0.12, 0.3, 3.0
	// A vertex whose place is this many temperatures better than any other sits out some sweeps.
	settledMargin, longestRest = 8, 40
)

// Anneal reheats labels to a random temperature and cools them over the budget.
// The result may be worse than labels, but has parts for Recombine to take.
func (s *Summer) Anneal(labels []int32, budget *effort.Budget) []int32 {
	s.load(labels, budget)
	clear(s.rest)
	hot, cold := s.rng.between(coolest, hottest), frozen
	total := float64(budget.Left())
	reserve := min(total/2, float64(20*s.g.Pairs()+100*s.g.N())) // for settling
	for float64(budget.Left()) > reserve && !budget.Out() {
		// Even steps in 1/T spend most of the time where the structure freezes.
		done := (total - float64(budget.Left())) / (total - reserve)
		temperature := s.unit / (1/hot + done*(1/cold-1/hot))
		budget.Spend(len(s.rest))
		for v := int32(0); int(v) < len(s.rest) && !budget.Out(); v++ {
			if s.rest[v] > 0 {
				s.rest[v]--
			} else if _, margin := s.placeVertex(v, temperature); margin > settledMargin*temperature {
				s.rest[v] = uint8(min(longestRest, margin/temperature-settledMargin+1))
			}
		}
	}
	s.settle()
	return slices.Clone(s.labels)
}

// Borrow tries to move, as one, the parts into which another clustering cuts the
// clusters of labels.
func (s *Summer) Borrow(labels, other []int32, budget *effort.Budget) []int32 {
	s.load(labels, budget)
	cells, first := make([]int32, len(labels)), slices.Repeat([]int32{-1}, len(labels))
	clusters := graph.NewPartition(slices.Clone(labels))
	for c := range int32(clusters.Len()) {
		for _, v := range clusters.Members(c) {
			if seen := first[other[v]]; seen < 0 || labels[seen] != labels[v] {
				first[other[v]] = v
			}
			cells[v] = first[other[v]]
		}
	}
	if s.placeCells(graph.NewPartition(cells)) {
		s.settle()
	}
	return slices.Clone(s.labels)
}
