package total

import (
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
)

const none = -1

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
	rng    search.Random
	budget *effort.Budget

	labels    []int32
	clusters  []summary
	columns   []mass // by cluster, in a bipartite graph
	vacant    search.Vacancies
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
		g: g, rules: p.Rules, occupancy: p.Rules.NewOccupancy(), weights: weights, rng: search.NewRandom(seed, stream),
		labels: make([]int32, n), clusters: make([]summary, n),
		vacant: search.NewVacancies(n), queue: make([]int32, n), queued: make([]bool, n), rest: make([]uint8, n),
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
	s.unit *= search.TypicalWeight(g)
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
			s.vacant.Add(c)
		}
	}
	budget.Spend(4 * len(labels))
}

func (s *LocalMoving) empty(c int32) bool { return s.clusters[c].count == 0 }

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
	hot, cold := s.rng.Between(CoolestStart, HottestStart), FinalTemperature
	total := float64(budget.Left())
	reserve := min(total/2, float64(DescentWorkPerPair*s.g.Pairs()+DescentWorkPerVertex*s.g.N())) // for the last descent
	for float64(budget.Left()) > reserve && !budget.Out() {
		// Even steps in 1/T spend most of the time where the structure freezes.
		done := (total - float64(budget.Left())) / (total - reserve)
		temperature := s.unit / (1/hot + done*(1/cold-1/hot))
		budget.Spend(len(s.rest))
		for v := int32(0); int(v) < len(s.rest) && !budget.Out(); v++ {
			if s.rest[v] > 0 {
				s.rest[v]--
			} else if _, margin := s.placeVertex(v, temperature); margin > RestMargin*temperature {
				s.rest[v] = uint8(min(LongestRest, margin/temperature-RestMargin+1))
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
