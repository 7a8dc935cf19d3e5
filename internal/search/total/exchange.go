package total

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Under quotas, single moves get stuck: the cluster that a vertex wants is full.
// An exchange moves it there all the same, and sends a member away to make room.

// exchange tries that for v and cluster c, which v's move alone would cost so
// much to join. The member goes to the best other cluster. It reports whether they moved.
func (s *LocalMoving) exchange(v, c int32, cost, temperature float64) bool {
	loosest := s.loosest[c]
	if loosest != none && s.labels[loosest] != c {
		loosest = none
	}
	u := s.occupancy.Obstacle(v, c, loosest)
	if u == none {
		return false
	}
	s.budget.Spend(40 + 4*s.occupancy.Work())
	allowed := -temperature*math.Log2(1-s.rng.Unit()) - tieMargin*(math.Abs(cost)+s.unit)
	if cost+s.g.Weight(u, v)*(s.weights[u]+s.weights[v]) >= allowed { // v would not gain even with u gone
		return false
	}
	own, mover, member := s.labels[v], []int32{v}, []int32{u}
	s.loosest[c] = none // so that another is tried next
	s.move(mover, c)
	s.price(member, nil, 0)
	best := 1 + floats.MinIdx(s.costs[1:])
	if cost+s.costs[best]-s.costs[0] >= allowed {
		s.move(mover, own)
		return false
	}
	s.move(member, s.options[best])
	s.enqueue(u)
	s.enqueueAround(u)
	return true
}

// noteMargin keeps track of the member of each cluster that would least mind leaving.
func (s *LocalMoving) noteMargin(v int32, margin float64) {
	c := s.labels[v]
	if loosest := s.loosest[c]; loosest == none || s.labels[loosest] != c || margin < s.margins[loosest] {
		s.loosest[c] = v
	}
	s.margins[v] = margin
}
