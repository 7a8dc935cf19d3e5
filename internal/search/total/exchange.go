package total

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// exchange gets a search under quotas past a full cluster, where single moves are stuck. It moves v into that
// cluster all the same, and sends a member to its best other place to make room. It reports whether the two moved.
// full.cost is what v's move would cost by itself.
func (s *LocalMoving) exchange(v int32, full blocked, temperature float64) bool {
	c := full.cluster
	if c == none {
		return false
	}
	u := s.occupancy.Obstacle(v, c, s.loosestOf(c))
	if u == none {
		return false
	}
	s.budget.Spend(40 + 4*s.occupancy.Work())
	// The Metropolis rule, drawn in advance as the highest cost that will be accepted.
	allowed := -temperature*math.Log2(1-s.rng.Unit()) - tieMargin*(math.Abs(full.cost)+s.unit)
	if costWithoutU := full.cost + s.g.Weight(u, v)*(s.weights[u]+s.weights[v]); costWithoutU >= allowed {
		return false
	}
	s.loosest[c] = none // so that another member is tried next time

	own := s.labels[v]
	entering, leaving := []int32{v}, []int32{u}
	s.move(entering, c)
	options, costs, _, _ := s.price(leaving, nil, 0)
	best := 1 + floats.MinIdx(costs[1:])
	if full.cost+costs[best]-costs[0] >= allowed {
		s.move(entering, own)
		return false
	}
	s.move(leaving, options[best])
	s.queue.push(u)
	s.enqueueAround(u)
	return true
}

// loosestOf returns the member of a cluster with the lowest margin that has been noted, or none.
func (s *LocalMoving) loosestOf(c int32) int32 {
	if u := s.loosest[c]; u != none && s.labels[u] == c {
		return u
	}
	return none
}

func (s *LocalMoving) noteMargin(v int32, margin float64) {
	c := s.labels[v]
	if loosest := s.loosestOf(c); loosest == none || margin < s.margins[loosest] {
		s.loosest[c] = v
	}
	s.margins[v] = margin
}
