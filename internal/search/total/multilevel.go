package total

import (
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
)

// Multilevel is an iteration of the Leiden algorithm (Traag, Waltman and van Eck, 2019).
// It grows cells inside the clusters, level by level, and moves each level's cells as
// vertices. The graph is not contracted, so the moves keep every constraint.
type Multilevel struct {
	clusters, cells *LocalMoving
	finest          *graph.Partition
}

// NewMultilevel returns a Multilevel for the sum of weights[v] * error(v).
func NewMultilevel(p *problem.Problem, weights []float64, seed, stream uint64) *Multilevel {
	m := &Multilevel{NewLocalMoving(p, weights, seed, stream), NewLocalMoving(p, weights, seed, ^stream), graph.NewPartition(p.Finest())}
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
		for cells = coarser; s.placeCells(cells) && cells.Len() < len(labels)/SettledCellSize; {
		}
	}
	s.descend()
	return slices.Clone(s.labels)
}

// coarsen lets each cell that is still alone join another in its cluster, if that gains. The cells must be loaded.
func (s *LocalMoving) coarsen(cells *graph.Partition, clusterOf []int32) *graph.Partition {
	order := graph.Singletons(cells.Len())
	s.rng.Shuffle(order)
	for i := 0; i < len(order) && !s.budget.Out(); i++ {
		members := cells.Members(order[i])
		if s.clusters[order[i]].count > len(members) {
			continue
		}
		s.price(members, cells.Of, 0)
		best, least := int32(none), 0.0
		for k, c := range s.options[1:] {
			// Noise makes each iteration try other cells.
			cost := s.costs[k+1] * (1 + CoarseningNoise*s.rng.Unit())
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
