package total

import (
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
)

// Multilevel is an iteration of the Leiden algorithm (Traag, Waltman and van Eck, 2019).
// It grows ever larger cells inside the clusters, and after each round of growth moves the cells between clusters.
// The graph is not contracted, so the moves keep every constraint.
type Multilevel struct {
	clusters *LocalMoving
	cells    *LocalMoving // its clusters are the cells
	finest   *graph.Partition
}

// NewMultilevel returns a Multilevel for the sum of weights[v] * error(v).
func NewMultilevel(p *problem.Problem, weights []float64, seed, stream uint64) *Multilevel {
	m := &Multilevel{
		clusters: NewLocalMoving(p, weights, seed, stream),
		cells:    NewLocalMoving(p, weights, seed, ^stream),
		finest:   graph.NewPartition(p.Finest()),
	}
	m.cells.occupancy = nil // any part of an allowed cluster is allowed
	return m
}

// Improve returns a clustering that is no worse than labels.
func (m *Multilevel) Improve(labels []int32, budget *effort.Budget) []int32 {
	s := m.clusters
	s.load(labels, budget)
	for cells := m.finest; !budget.Out(); {
		m.cells.load(cells.Of, budget)
		coarser := m.cells.coarsen(cells, s.labels)
		if coarser.Len() == cells.Len() {
			break
		}
		cells = coarser
		s.placeCells(cells)
	}
	s.descend()
	return slices.Clone(s.labels)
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
