package total

import (
	"math"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/search"
)

// gather sets each cluster's affinity to what the listed pairs from cell to it gain over
// unlisted ones, and lists those clusters in options, the cell's own first.
// The members of a larger cell share a number in of.
func (s *LocalMoving) gather(cell, of []int32) {
	g, labels, clusters := s.g, s.labels, s.clusters
	own := labels[cell[0]]
	options := append(s.options[:0], own)
	clusters[own].affinity = math.SmallestNonzeroFloat64 // so that it is not listed again
	for _, v := range cell {
		neighbors, surplus, shift := g.Surplus(v)
		if len(labels) > effort.CachedVertices && !s.looksAhead {
			s.prefetch(neighbors)
		}
		s.budget.Spend(2*len(neighbors) + 20)
		for i, u := range neighbors {
			if len(cell) > 1 && of[u] == of[v] {
				continue
			}
			c, scale := labels[u], s.pairWeight
			if scale == 0 {
				scale = s.weights[u] + s.weights[v]
			}
			if clusters[c].affinity == 0 {
				options = append(options, c)
			}
			clusters[c].affinity += (surplus[i] + shift) * scale
		}
	}
	s.options = options
}

// prefetch reads the clusters of some vertices. Without a branch between them, the reads wait for memory together.
// It serves the moves that have no queue for lookAhead to read: annealing, and those of whole cells.
func (s *LocalMoving) prefetch(vertices []int32) {
	labels, clusters, sum := s.labels, s.clusters, 0
	for _, u := range vertices {
		sum += clusters[labels[u]].count
	}
	s.prefetched = sum
}

// alone stands for a new cluster among the options.
const alone = -1

// blocked is the cheapest cluster that a quota keeps a cell out of, or none.
type blocked struct {
	cluster int32
	cost    float64
}

// price lists in options the clusters that a cell of one cluster's members may be
// in, and in costs what each costs over being alone. Its own comes first, and those
// above hopeless are left out. It returns by how much its own is better than any other.
func (s *LocalMoving) price(cell, of []int32, hopeless float64) (margin float64, full blocked) {
	s.gather(cell, of)
	m, own := s.massOf(cell), s.options[0]
	options, costs, missing := s.options[:0], s.costs[:0], s.g.Missing()
	margin, full = math.Inf(1), blocked{none, math.Inf(1)}
	for i, c := range s.options {
		at := &s.clusters[c]
		affinity, rows := at.affinity, at.rows
		if at.affinity = 0; i > 0 && affinity <= 0 { // this also skips a cluster listed twice
			continue
		}
		var columns mass
		if s.columns != nil {
			columns = s.columns[c]
		}
		if i == 0 && at.count == len(cell) {
			rows, columns = mass{}, mass{}
		} else if i == 0 {
			rows, columns = rows.plus(m[0], -1), columns.plus(m[1], -1)
		}
		cost := missing*m[0].against(rows) - affinity
		if s.columns != nil {
			cost = missing*(m[1].against(rows)+m[0].against(columns)) - affinity
		}
		if i == 0 {
			options, costs = append(options, c), append(costs, cost-tieMargin*(math.Abs(cost)+math.Abs(affinity)))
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
			options, costs = append(options, c), append(costs, cost)
		}
	}
	s.budget.Spend((3 + s.occupancy.Work()*len(cell)) * len(s.options))
	if s.clusters[own].count > len(cell) {
		margin = min(margin, -costs[0])
		options, costs = append(options, alone), append(costs, 0)
	}
	s.options, s.costs = options, costs
	return margin, full
}

// move puts a cell in another cluster, which may be alone.
func (s *LocalMoving) move(cell []int32, to int32) {
	m, own := s.massOf(cell), s.labels[cell[0]]
	if to == alone {
		to = s.vacant.Peek(s.empty)
	}
	s.add(to, m, len(cell))
	if s.add(own, m, -len(cell)); s.empty(own) {
		s.vacant.Add(own)
	}
	for _, v := range cell {
		s.labels[v] = to
		s.occupancy.Move(v, own, to)
	}
}

// place moves a cell to a cluster drawn at the given temperature. It returns
// whether it moved, and by how much its place was better than any other.
func (s *LocalMoving) place(cell, of []int32, temperature float64) (moved bool, margin float64) {
	margin, full := s.price(cell, of, search.HopelessCost*temperature)
	full.cost -= s.costs[0]
	if choice := s.rng.Choose(s.costs, temperature); choice > 0 {
		s.move(cell, s.options[choice])
		return true, 0
	}
	if s.occupancy != nil && len(cell) == 1 {
		if full.cluster != none && s.exchange(cell[0], full.cluster, full.cost, temperature) {
			return true, 0
		}
		s.noteMargin(cell[0], margin)
	}
	return false, margin
}

// tieMargin favours staying put, so that rounding error cannot make a search loop.
const tieMargin = 1e-12

// placeVertex is place for v and what must be with it, if v comes first among those.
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
