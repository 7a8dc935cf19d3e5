package total

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
)

// Memetic improves a Plain total by V-cycles and recombination (Hausberger, Faraj and Schulz, 2025).
// Its levels are contracted graphs, so the coarse ones cost little, and each is refined by Kernighan-Lin moves.
type Memetic struct {
	p      *problem.Problem
	rng    search.Random
	budget *effort.Budget
}

// NewMemetic returns a Memetic with its own stream of random numbers, which spends from a budget.
func NewMemetic(p *problem.Problem, seed, stream uint64, budget *effort.Budget) *Memetic {
	return &Memetic{p, search.NewRandom(seed, stream), budget}
}

// Greedy returns a new clustering: the greedy contraction, with this much noise, of a graph on the same vertices, refined.
func (m *Memetic) Greedy(guide *graph.Graph, noise float64) []int32 {
	return m.refine(m.mover(m.p, greedyContraction(guide, noise, &m.rng, m.budget)))
}

// Start is Greedy without noise, in half the time. It first joins each vertex along its heaviest pair, all at once, so it has
// clusters of some use however soon it is cut short. The guide has the same pairs, and one that it has lowered has to wait.
func (m *Memetic) Start(guide *graph.Graph) []int32 {
	cells := heaviestPairs(guide, m.p.Graph)
	if m.budget.Spend(5 * int(m.p.Size())); m.budget.Out() {
		return cells.Of
	}
	m.budget.Spend(problem.ContractionWork * int(m.p.Size()))
	coarse, _ := guide.Contract(cells, m.p.Objective.Weights, nil)
	return m.refine(m.mover(m.p, graph.Gather(greedyContraction(coarse, 0, &m.rng, m.budget), cells.Of)))
}

// Agglomerate returns a new clustering, by a cycle whose cells may grow anywhere.
func (m *Memetic) Agglomerate() []int32 {
	return m.cycle(m.p, graph.Singletons(m.p.N()), false)
}

// Restart returns a new clustering: the best of a few descents, annealed. On a social graph, the first
// moves decide which factions form, and neither annealing nor a cycle gets from one outcome to another.
func (m *Memetic) Restart() []int32 {
	best, least := graph.Singletons(m.p.N()), math.Inf(1)
	s := m.mover(m.p, best)
	for try, until := 0, m.budget.Left()/2; try < RestartDescents && m.budget.Left() > until && !m.budget.Out(); try++ {
		if try > 0 {
			s.load(graph.Singletons(m.p.N()), m.budget)
		}
		s.settle()
		if total := floats.Sum(m.p.Graph.Errors(s.labels)); total < least {
			best, least = slices.Clone(s.labels), total
		}
	}
	return s.Anneal(best, m.budget)
}

// Cross returns a child of two clusterings. It contracts what both have together, and searches that graph from each.
func (m *Memetic) Cross(a, b []int32) []int32 {
	if m.budget.Cancelled() { // a contraction cannot be interrupted
		return a
	}
	coarse := m.contract(m.p, m.p.Graph.Components(graph.Overlay(graph.NewPartition(slices.Clone(a)), b)))
	a, b = coarse.Project(a), coarse.Project(b)
	a, b = m.cycle(coarse.Problem, a, true), m.cycle(coarse.Problem, b, true)
	child, cooling := better(coarse.Problem, a, b), CrossAnneal*coarse.Size()
	child = better(coarse.Problem, child, m.mover(coarse.Problem, child).Anneal(child, m.budget.Renewed(cooling)))
	m.budget.Spend(int(cooling))
	s := m.mover(m.p, coarse.Lift(child))
	s.enqueueAll()
	s.descend()
	return s.labels
}

// Firm returns cells that hold, for each cluster, the vertices that would lose much by leaving it. Each other vertex is a cell.
func (m *Memetic) Firm(labels []int32) *graph.Partition {
	s, vertices := m.mover(m.p, labels), graph.Singletons(m.p.N())
	least := s.unit * m.rng.Between(LeastFirmMargin, MostFirmMargin)
	return graph.Cells(labels, func(v int32) bool {
		margin, _ := s.price(vertices[v:v+1], nil, 0)
		return margin > least
	})
}

// Evolve crosses a new clustering with one new clustering after another, for as long as the budget lasts.
func (m *Memetic) Evolve() []int32 {
	best := m.Agglomerate()
	for generation := 1; generation < MostGenerations && !m.budget.Out(); generation++ {
		best = better(m.p, best, m.Cross(best, m.Agglomerate()))
	}
	return best
}

// better takes each region from the clustering that has less error there.
func better(p *problem.Problem, a, b []int32) []int32 {
	ofA, ofB := p.Graph.Errors(a), p.Graph.Errors(b)
	return search.Recombine(a, b, func(v int32) search.Cost { return search.Cost{Penalty: ofB[v] - ofA[v]} })
}

func (m *Memetic) mover(p *problem.Problem, labels []int32) *LocalMoving {
	s := NewLocalMoving(p, p.Objective.Weights, m.rng.Next(), 0)
	m.budget.Spend(30*p.N() + 1000)
	s.load(labels, m.budget)
	return s
}

func (m *Memetic) contract(p *problem.Problem, cells *graph.Partition) problem.Contraction {
	m.budget.Spend(problem.ContractionWork * int(p.Size()))
	return p.Contract(cells, nil)
}

// cycle contracts cells, within the clusters if confined, improves the coarser problem in the same way, and refines.
func (m *Memetic) cycle(p *problem.Problem, labels []int32, confined bool) []int32 {
	if m.budget.Out() {
		return labels
	}
	s, within := m.mover(p, graph.Singletons(p.N())), labels
	if !confined {
		within = make([]int32, p.N())
	}
	if cells := s.coarsen(graph.NewPartition(graph.Singletons(p.N())), within); cells.Len() < p.N() && !m.budget.Out() {
		coarse := m.contract(p, cells)
		labels = coarse.Lift(m.cycle(coarse.Problem, coarse.Project(labels), confined))
	}
	s.load(labels, m.budget)
	return m.refine(s)
}

func (m *Memetic) refine(s *LocalMoving) []int32 {
	s.settle()
	s.drift()
	for _, patience := range ChainPatiences {
		s.kernighanLin(patience)
	}
	return s.labels
}

// drift makes random moves that tie, and descends from there. Whole-number weights leave wide plateaus, with ways down at their edges.
func (s *LocalMoving) drift() {
	temperature := s.g.Grain() * s.pairWeight / (2 * search.HopelessCost) // too low for any move that loses
	if temperature == 0 {
		return
	}
	for range DriftSweeps {
		for v := int32(0); int(v) < len(s.labels) && !s.budget.Out(); v++ {
			s.placeVertex(v, temperature)
		}
	}
	s.settle()
}

// settle is converge without its repeated passes over all vertices.
func (s *LocalMoving) settle() {
	s.enqueueAll()
	s.descend()
	s.placeCells(graph.NewPartition(slices.Clone(s.labels)))
	s.descend()
}
