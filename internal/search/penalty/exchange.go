package penalty

import (
	"math"
)

// Under quotas, single moves get stuck: the cluster that a vertex wants is full.
// An exchange moves it there all the same, and sends a member away to make room.

// exchange tries that for v and cluster c. The member takes v's place if it may,
// and is otherwise alone. The change is measured by making it, so in large
// clusters it is tried only now and then.
func (m *mover) exchange(v, c int32, temperature float64) bool {
	own := m.vertices[v].cluster
	if m.rng.Below(m.count(own)+m.count(c)) > ExchangeMembersPerPair*m.g.Degree(v) {
		return false
	}
	worst, highest := int32(none), math.Inf(-1)
	for u := range m.members(c) {
		if key := m.err(u) + m.penalty.unit*ExchangeNoise*m.rng.Unit(); key > highest {
			worst, highest = u, key
		}
	}
	u := m.occupancy.Obstacle(v, c, worst)
	if m.budget.Spend(6 * m.count(c)); u == none {
		return false
	}
	before := m.penaltyOf(own, c)
	m.shift(v, c)
	to := own
	if m.barred(u, own) || m.rng.Below(ExchangeAloneOneIn) == 0 {
		to = m.alone(u)
	}
	m.shift(u, to)
	after := m.penaltyOf(own, c)
	if to != own {
		after += m.penaltyOf(to)
	}
	if m.accepts(after-before, temperature) {
		return true
	}
	m.shift(u, c)
	m.shift(v, own)
	return false
}
