package total

import (
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/memory"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
)

// none stands for no vertex or no cluster.
const none = -1

// LocalMoving lowers a weighted total by moving vertices and cells from one cluster to another.
type LocalMoving struct {
	g       *graph.Graph
	rules   *problem.Rules
	weights []float64
	// pairWeight is the sum of the weights of a pair's vertices if that is the same for all pairs, and otherwise 0.
	pairWeight float64
	// unit is the typical cost of a violated pair, and sets the scale of temperatures.
	unit   float64
	rng    search.Random
	budget *effort.Budget

	labels    []int32
	clusters  []summary
	columns   []mass // each cluster's members on the second side; nil unless the graph is bipartite
	vacant    search.Vacancies
	occupancy *problem.Occupancy // nil without quotas
	// With quotas, an exchange needs a member that does not mind leaving its cluster.
	margins []float64 // by vertex, as last seen
	loosest []int32   // by cluster, a member with a low margin, or none

	queue queue   // the vertices that a descent has yet to place
	rest  []uint8 // by vertex, the sweeps of an annealing that it still sits out
	chain *chain  // made when first needed

	// Scratch space for price.
	options    []int32
	costs      []float64
	prefetched int // keeps the compiler from dropping the reads of prefetch
}

// NewLocalMoving returns a LocalMoving with its own stream of random numbers.
func NewLocalMoving(p *problem.Problem, weights []float64, seed, stream uint64) *LocalMoving {
	g, n := p.Graph, p.N()
	s := &LocalMoving{
		g:         g,
		rules:     p.Rules,
		weights:   weights,
		rng:       search.NewRandom(seed, stream),
		labels:    memory.Make[int32](n),
		clusters:  memory.Make[summary](n),
		vacant:    search.NewVacancies(n),
		occupancy: p.Rules.NewOccupancy(),
		queue:     newQueue(n),
		rest:      make([]uint8, n),
	}
	if g.Bipartite() {
		s.columns = make([]mass, n)
	}
	if s.occupancy != nil {
		s.margins = make([]float64, n)
		s.loosest = slices.Repeat([]int32{none}, n)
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

// size is what the work of a sweep is in proportion to.
func (s *LocalMoving) size() int { return s.g.Pairs() + 2*s.g.N() }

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
	for changed := true; changed && !budget.Out(); {
		changed = false
		for i := 0; i < len(vertices) && !budget.Out(); i++ {
			moved, _ := s.placeVertex(vertices[i], 0)
			changed = changed || moved
		}
	}
	return slices.Clone(s.labels)
}

// MoveSubclusters tries to move, each as a cell, the parts into which another clustering cuts the clusters of labels.
func (s *LocalMoving) MoveSubclusters(labels, other []int32, budget *effort.Budget) []int32 {
	s.load(labels, budget)
	cells := graph.NewPartition(overlay(labels, other))
	changed := s.placeCells(cells)
	if changed {
		s.converge()
	}
	return slices.Clone(s.labels)
}

// overlay returns the clustering that has two vertices together if both a and b do.
func overlay(a, b []int32) []int32 { return graph.Overlay(graph.NewPartition(slices.Clone(a)), b) }
