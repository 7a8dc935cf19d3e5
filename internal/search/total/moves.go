package total

import (
	"math"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/search"
)

// alone stands for a new cluster among the options of a move.
const alone = -1

// tieMargin favours staying put, so that rounding error cannot make a search loop.
const tieMargin = 1e-12

// blocked is the cheapest cluster that a quota keeps a cell out of, with its cost. If no quota does, the cluster is
// none.
type blocked struct {
	cluster int32
	cost    float64
}

// placeVertex is place for v and the vertices that must be with it. Such a block moves only at its first member.
func (s *LocalMoving) placeVertex(v int32, temperature float64) (moved bool, margin float64) {
	switch block := s.rules.Block(v); {
	case block == nil:
		return s.place([]int32{v}, nil, temperature)
	case block[0] == v:
		return s.place(block, s.rules.BlockOf(), temperature)
	default:
		return false, 0
	}
}

// place moves a cell to a cluster drawn at the given temperature. If the cell stays, it returns the cell's margin.
// cellOf numbers the cell of each vertex, and may be nil for a cell of one.
func (s *LocalMoving) place(cell, cellOf []int32, temperature float64) (moved bool, margin float64) {
	options, costs, margin, full := s.price(cell, cellOf, search.HopelessCost*temperature)
	full.cost -= costs[0]
	choice := s.rng.Choose(costs, temperature)
	if choice > 0 {
		s.move(cell, options[choice])
		return true, 0
	}
	if s.occupancy != nil && len(cell) == 1 {
		exchanged := s.exchange(cell[0], full, temperature)
		if exchanged {
			return true, 0
		}
		s.noteMargin(cell[0], margin)
	}
	return false, margin
}

// price returns the clusters that a cell may be in, its own first, and what each costs the cell more than being alone.
// Other clusters that cost more than hopeless are left out. Both lists last only until the next call.
// The margin disregards quotas.
func (s *LocalMoving) price(cell, cellOf []int32, hopeless float64) (
	options []int32, costs []float64, margin float64, full blocked,
) {
	reached := s.sumAffinities(cell, cellOf)
	own := reached[0]
	m := s.massOf(cell)
	missing := s.g.Missing()
	options, costs = reached[:0], s.costs[:0]
	margin = math.Inf(1)
	full = blocked{none, math.Inf(1)}
	for i, c := range reached {
		cluster := &s.clusters[c]
		affinity := cluster.affinity
		cluster.affinity = 0
		if i > 0 && affinity <= 0 { // no better than being alone, or listed for the second time
			continue
		}

		// The masses of the cluster without the cell.
		rows, columns := cluster.rows, mass{}
		if s.columns != nil {
			columns = s.columns[c]
		}
		if i == 0 && cluster.count == len(cell) {
			rows, columns = mass{}, mass{}
		} else if i == 0 {
			rows, columns = rows.plus(m[0], -1), columns.plus(m[1], -1)
		}
		cost := missing*m[0].against(rows) - affinity
		if s.columns != nil {
			cost = missing*(m[1].against(rows)+m[0].against(columns)) - affinity
		}

		if i == 0 {
			options = append(options, c)
			costs = append(costs, cost-tieMargin*(math.Abs(cost)+math.Abs(affinity)))
			continue
		}
		if cost-costs[0] < margin {
			margin = cost - costs[0]
		}
		if !s.occupancy.Admits(cell, c) {
			if cost < full.cost {
				full = blocked{c, cost}
			}
		} else if cost <= hopeless {
			options = append(options, c)
			costs = append(costs, cost)
		}
	}
	s.budget.Spend((3 + s.occupancy.Work()*len(cell)) * len(reached))
	if s.clusters[own].count > len(cell) {
		margin = min(margin, -costs[0])
		options = append(options, alone)
		costs = append(costs, 0)
	}
	s.options, s.costs = options, costs // keeps the memory
	return options, costs, margin, full
}

// sumAffinities sets the affinity of each cluster that a cell has listed pairs with, and returns those clusters,
// the cell's own first. A cluster whose sum passes through zero is listed again.
func (s *LocalMoving) sumAffinities(cell, cellOf []int32) []int32 {
	g, labels, clusters := s.g, s.labels, s.clusters
	own := labels[cell[0]]
	reached := append(s.options[:0], own)
	clusters[own].affinity = math.SmallestNonzeroFloat64 // marks it as listed
	for _, v := range cell {
		neighbors, surplus, shift := g.Surplus(v)
		if len(labels) > effort.CachedVertices {
			s.prefetch(neighbors)
		}
		s.budget.Spend(2*len(neighbors) + 20)
		for i, u := range neighbors {
			if len(cell) > 1 && cellOf[u] == cellOf[v] {
				continue
			}
			c := labels[u]
			pairWeight := s.pairWeight
			if pairWeight == 0 {
				pairWeight = s.weights[u] + s.weights[v]
			}
			if clusters[c].affinity == 0 {
				reached = append(reached, c)
			}
			clusters[c].affinity += (surplus[i] + shift) * pairWeight
		}
	}
	return reached
}

// move puts a cell in another cluster, which may be alone.
func (s *LocalMoving) move(cell []int32, to int32) {
	own := s.labels[cell[0]]
	if to == alone {
		to = s.vacant.Peek(s.empty)
	}
	m := s.massOf(cell)
	s.add(to, m, len(cell))
	s.add(own, m, -len(cell))
	if s.empty(own) {
		s.vacant.Add(own)
	}
	for _, v := range cell {
		s.labels[v] = to
		s.occupancy.Move(v, own, to)
	}
}

// prefetch reads the clusters of some vertices. Without a branch between them, the reads wait for memory together.
func (s *LocalMoving) prefetch(vertices []int32) {
	labels, clusters := s.labels, s.clusters
	sum := 0
	for _, u := range vertices {
		sum += clusters[labels[u]].count
	}
	s.prefetched = sum
}
