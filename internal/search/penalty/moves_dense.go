package penalty

import (
	"github.com/localcc/localcc/internal/base/vector"
)

// parabolas stand in for the penalties of a cluster's members on each side, as functions of the change in their errors.
type parabolas [2]struct {
	members            []int32 // as places in a row
	slopes, curvatures []float64
}

// workPerPair is about that of placing a vertex.
func (m *mover) workPerPair() int {
	if m.g.Dense() {
		return 2
	}
	return 15
}

// fitted returns cluster c's parabolas. They meet the penalties at one typical weight either way, so they are exact for the l2 norm.
func (m *mover) fitted(c int32) *parabolas {
	if m.parabolas == nil {
		m.parabolas = make([]parabolas, len(m.clusters))
	}
	fit := &m.parabolas[c]
	if m.clusters[c].fresh == m.epoch {
		return fit
	}
	m.clusters[c].fresh = m.epoch
	for side := range fit {
		at := &fit[side]
		at.members, at.slopes, at.curvatures = at.members[:0], at.slopes[:0], at.curvatures[:0]
	}
	for u := range m.members(c) {
		at, err, step := &fit[m.g.Side(u)], m.err(u), m.penalty.unit
		here := m.penalty.at(u, err)
		up, down := m.penalty.at(u, err+step)-here, m.penalty.at(u, err-step)-here
		at.members = append(at.members, u-int32(m.g.Side(u)*m.g.Rows()))
		at.slopes, at.curvatures = append(at.slopes, (up-down)/(2*step)), append(at.curvatures, (up+down)/(2*step)/step)
	}
	m.budget.Spend(30 * m.count(c))
	return fit
}

// placeInMatrix is place for a dense graph. Each cluster is priced by its parabolas in one
// vector pass over its members, and only a move that is drawn is priced exactly.
func (m *mover) placeInMatrix(v int32, temperature float64) bool {
	own, facing := m.vertices[v].cluster, m.g.Facing(v)
	_, row := m.g.Neighbors(v)
	options, costs, leave := append(m.options[:0], own), append(m.costs[:0], 0), -m.penalty.at(v, m.err(v))
	for _, c := range m.inUse() {
		at := &m.fitted(c)[facing]
		link, first, second := vector.Moments(row, at.members, at.slopes, at.curvatures)
		if c == own {
			leave += second + first
		} else if link > 0 || first > 0 {
			options, costs = append(options, c), append(costs, second-first+m.penalty.at(v, m.g.Positive(v)-link))
		}
	}
	for i := range costs {
		costs[i] += leave
	}
	m.budget.Spend(2*len(row) + 40*len(m.inUse()) + (25+m.occupancy.Work())*len(options) + 50)
	to, full := m.draw(v, options, costs, leave, temperature)
	if to == own {
		return m.tryExchange(v, full, temperature)
	}
	if m.exactCost(v, to) > temperature*ExactCostReach-tieMargin {
		return false
	}
	m.shift(v, to)
	return true
}

// exactCost is the change in the sum of penalties if v moves to a cluster.
func (m *mover) exactCost(v, to int32) (cost float64) {
	err := m.g.Positive(v)
	for i, c := range [2]int32{m.vertices[v].cluster, to} {
		for u := range m.members(c) {
			w := m.g.Weight(v, u)
			if i == 1 {
				err, w = err-w, -w
			}
			cost += m.penalty.at(u, m.err(u)+w) - m.penalty.at(u, m.err(u))
		}
		m.budget.Spend(20 * m.count(c))
	}
	return cost + m.penalty.at(v, err) - m.penalty.at(v, m.err(v))
}

// inUse lists the clusters that have members.
func (s *state) inUse() []int32 {
	if len(s.used) == 0 {
		for c := range int32(len(s.clusters)) {
			if !s.empty(c) {
				s.used = append(s.used, c)
			}
		}
		s.budget.Spend(len(s.clusters))
	}
	return s.used
}
