package total

import (
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
)

// Memetic improves a plain total by V-cycles and crossings (Hausberger, Faraj and Schulz, 2025). A V-cycle contracts
// the graph again and again, and on the way back refines the clustering of each graph. The coarse graphs cost little.
type Memetic struct {
	p      *problem.Problem
	rng    search.Random
	budget *effort.Budget
}

// NewMemetic returns a Memetic with its own stream of random numbers, which spends from a budget.
func NewMemetic(p *problem.Problem, seed, stream uint64, budget *effort.Budget) *Memetic {
	return &Memetic{p: p, rng: search.NewRandom(seed, stream), budget: budget}
}

// Greedy returns a new clustering. It refines the greedy contraction, with this much noise, of a guide:
// a graph on the same vertices whose weights may differ.
func (m *Memetic) Greedy(guide *graph.Graph, noise float64) []int32 {
	labels := greedyContraction(guide, noise, &m.rng, m.budget)
	return m.localMoving(m.p, labels).refine()
}

// GreedyStart is like Greedy without noise, in half the time. It first joins every vertex along its heaviest pair, so
// it has clusters of some use however soon it is cut short. The guide must list the same pairs as the problem's
// graph.
func (m *Memetic) GreedyStart(guide *graph.Graph) []int32 {
	cells := heaviestPairs(guide, m.p.Graph)
	m.budget.Spend(5 * int(m.p.Size()))
	if m.budget.Out() {
		return cells.Of
	}
	m.budget.Spend(problem.ContractionWork * int(m.p.Size()))
	coarse, _ := guide.Contract(cells, m.p.Objective.Weights, nil)
	labels := greedyContraction(coarse, 0, &m.rng, m.budget)
	return graph.Gather(labels, cells.Of)
}

// Agglomerate returns a new clustering, by a V-cycle from singletons.
func (m *Memetic) Agglomerate() []int32 {
	return m.cycle(m.p, graph.Singletons(m.p.N()), false)
}

// crossAnnealingWork is the length of a crossing's annealing, for each unit of the size of its contracted problem.
const crossAnnealingWork = 150

// Cross returns a child of two clusterings that is no worse than either. It contracts the connected sets that both
// have together, improves each parent on that small graph, and anneals the recombination of the two.
func (m *Memetic) Cross(a, b []int32) []int32 {
	if m.budget.Cancelled() { // a contraction cannot be interrupted
		return a
	}
	coarse := m.contract(m.p, m.p.Graph.Components(overlay(a, b)))
	a = m.cycle(coarse.Problem, coarse.Project(a), true)
	b = m.cycle(coarse.Problem, coarse.Project(b), true)
	child := recombine(coarse.Problem, a, b)

	work := crossAnnealingWork * coarse.Size()
	annealed := m.localMoving(coarse.Problem, child).Anneal(child, m.budget.Renewed(work))
	m.budget.Spend(int(work))
	child = recombine(coarse.Problem, child, annealed)

	s := m.localMoving(m.p, coarse.Lift(child))
	s.descendAll()
	return s.labels
}

// recombine takes each region from the clustering that has less error there.
func recombine(p *problem.Problem, a, b []int32) []int32 {
	inA, inB := p.Graph.Errors(a), p.Graph.Errors(b)
	return search.Recombine(a, b, func(v int32) search.Cost { return search.Cost{Penalty: inB[v] - inA[v]} })
}

// localMoving returns a new LocalMoving that has loaded labels.
func (m *Memetic) localMoving(p *problem.Problem, labels []int32) *LocalMoving {
	s := NewLocalMoving(p, p.Objective.Weights, m.rng.Next(), 0)
	m.budget.Spend(30*p.N() + 1000)
	s.load(labels, m.budget)
	return s
}

func (m *Memetic) contract(p *problem.Problem, cells *graph.Partition) problem.Contraction {
	m.budget.Spend(problem.ContractionWork * int(p.Size()))
	return p.Contract(cells, nil)
}

// cycle is a V-cycle: it contracts cells, improves the coarser problem in the same way, and refines the result.
// If confined, each cell lies within a cluster of labels, so the contraction loses nothing of them.
func (m *Memetic) cycle(p *problem.Problem, labels []int32, confined bool) []int32 {
	if m.budget.Out() {
		return labels
	}
	within := labels
	if !confined {
		within = make([]int32, p.N())
	}
	singletons := graph.NewPartition(graph.Singletons(p.N()))
	s := m.localMoving(p, singletons.Of)
	cells := s.coarsen(singletons, within)
	if cells.Len() < p.N() && !m.budget.Out() {
		coarse := m.contract(p, cells)
		improved := m.cycle(coarse.Problem, coarse.Project(labels), confined)
		labels = coarse.Lift(improved)
	}
	s.load(labels, m.budget)
	return s.refine()
}

// coarseningNoise is the share by which the gain of a join may be overrated, so that each call forms other cells.
const coarseningNoise = 0.5

// coarsen returns larger cells. Each cell that no other has joined yet joins one with the same number in clusterOf,
// if that gains. The cells must be loaded as the clusters of s.
func (s *LocalMoving) coarsen(cells *graph.Partition, clusterOf []int32) *graph.Partition {
	order := graph.Singletons(cells.Len())
	s.rng.Shuffle(order)
	for i := 0; i < len(order) && !s.budget.Out(); i++ {
		members := cells.Members(order[i])
		if s.clusters[order[i]].count > len(members) {
			continue
		}
		options, costs, _, _ := s.price(members, cells.Of, 0)
		best, least := int32(none), 0.0
		for k, c := range options[1:] {
			cost := costs[k+1] * (1 + coarseningNoise*s.rng.Unit())
			if cost < least && clusterOf[cells.Members(c)[0]] == clusterOf[members[0]] {
				best, least = c, cost
			}
		}
		if best != none {
			s.move(members, best)
		}
	}
	return graph.NewPartition(slices.Clone(s.labels))
}
