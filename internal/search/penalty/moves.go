package penalty

import (
	"math"
	"slices"

	"github.com/localcc/localcc/internal/search"
)

// blocked is the cheapest cluster that a quota keeps a cell out of, or none.
type blocked struct {
	cluster int32
	cost    float64
}

// tieMargin favours staying put, so that rounding error cannot make a search loop.
const tieMargin = 1e-12

// mover draws moves by their effect on the sum of penalties, and can take back
// all that it has done since the last commit.
type mover struct {
	state
	rng search.Random

	links   []float64 // by cluster; zero between moves
	options []int32
	costs   []float64
	slot    []int32 // by cluster, its place in options, or 0

	// margin is what the best other place would have cost the last vertex that was drawn for.
	margin float64

	parabolas []parabolas // by cluster, in a dense graph

	// The journal: the clusters changed, their cost before under acceptance if that is set, and the
	// first cluster of each vertex moved.
	acceptance penalty
	before     search.Cost
	changed    []int32
	isChanged  []bool
	moved      []int32
	origin     []int32
}

func newMover(s state, rng search.Random) mover {
	n := len(s.vertices)
	return mover{
		state: s, rng: rng, links: make([]float64, n), slot: make([]int32, n),
		isChanged: make([]bool, n), origin: slices.Repeat([]int32{none}, n),
	}
}

func (m *mover) costOf(c int32) (cost search.Cost) {
	for v := range m.members(c) {
		cost.Add(m.acceptance.cost(v, m.err(v)), 1)
	}
	m.budget.Spend(12 * m.count(c))
	return cost
}

// shift is move, with a record of it.
func (m *mover) shift(v, to int32) {
	own := m.vertices[v].cluster
	for _, c := range [2]int32{own, to} {
		if !m.isChanged[c] {
			m.isChanged[c], m.changed = true, append(m.changed, c)
			if m.acceptance.Surrogate != nil {
				m.before.Add(m.costOf(c), 1)
			}
		}
	}
	if m.origin[v] == none {
		m.origin[v], m.moved = own, append(m.moved, v)
	}
	m.move(v, to)
}

// join moves v's block to a cluster, unless that has no room for it.
func (m *mover) join(v, to int32) {
	if m.vertices[v].cluster != to && m.barred(v, to) {
		return
	}
	m.shift(v, to)
	for _, u := range m.rules.Block(v) {
		m.shift(u, to)
	}
}

// barred reports whether a cluster other than v's own has no room for v's block.
func (m *mover) barred(v, c int32) bool {
	if block := m.rules.Block(v); block != nil {
		return !m.occupancy.Admits(block, c)
	}
	return !m.occupancy.Admits([]int32{v}, c)
}

// alone returns a cluster in which v would be alone, which may be its own.
func (m *mover) alone(v int32) int32 {
	if own := m.vertices[v].cluster; m.count(own) == 1 {
		return own
	}
	return m.vacant.Peek(m.empty)
}

// acceptOrUndo keeps the journal's moves if they leave the cost no higher, and
// reports whether they lowered it by more than a tie-break.
func (m *mover) acceptOrUndo() (improved bool) {
	var after search.Cost
	for _, c := range m.changed {
		after.Add(m.costOf(c), 1)
	}
	// A field decides if it is lower beyond rounding error, or higher at all; only the penalty may drift up.
	const noise = 1e-11
	lower := func(a, b float64) bool { return a < b-noise*math.Abs(b) }
	before, within := m.before, after.Excess <= m.before.Excess
	improved = lower(after.Excess, before.Excess) || within && lower(after.Peak, before.Peak)
	keep := improved || within && after.Peak <= before.Peak && !lower(before.Penalty, after.Penalty)
	improved = improved || keep && after.Penalty < before.Penalty-SignificantGain
	for i := 0; i < len(m.moved) && !keep; i++ {
		m.move(m.moved[i], m.origin[m.moved[i]])
	}
	m.commit()
	return improved
}

// commit keeps the journal's moves.
func (m *mover) commit() {
	for _, c := range m.changed {
		m.isChanged[c] = false
	}
	for _, v := range m.moved {
		m.origin[v] = none
	}
	m.before, m.changed, m.moved = search.Cost{}, m.changed[:0], m.moved[:0]
}

// committed returns the labels as of the last commit.
func (m *mover) committed() []int32 {
	labels := m.labels()
	for _, v := range m.moved {
		labels[v] = m.origin[v]
	}
	return labels
}

// place moves v to a cluster drawn at the given temperature, and reports whether
// it moved. One pass over v's pairs prices all clusters: a cluster's sums of up
// and down treat every member as unlisted, and the pass corrects for the others.
func (m *mover) place(v int32, temperature float64) bool {
	g := m.g
	if block := m.rules.Block(v); block != nil {
		return block[0] == v && m.placeBlock(v, temperature)
	}
	if g.Dense() {
		return m.placeInMatrix(v, temperature)
	}
	own, missing, unit := m.vertices[v].cluster, g.Missing(), g.Unit()
	options, costs := append(m.options[:0], own), append(m.costs[:0], 0)
	leave, facing, sizes := 0.0, g.Facing(v), g.Size(v)/m.meanSize
	if missing > 0 {
		at := m.refreshed(own)
		if leave = rise(at.up[facing], at.down[facing], -sizes); !g.Bipartite() {
			leave -= rise(m.vertices[v].up, m.vertices[v].down, -sizes)
		}
	}
	neighbors, weights := g.Neighbors(v)
	_, surplus, shift := g.Surplus(v)
	for i, u := range neighbors {
		other := &m.vertices[u]
		c, w := other.cluster, weights[i]
		if c == own {
			if unit { // the true change is the opposite of the one assumed, and cached too
				leave += other.up - other.down
			} else {
				leave += m.correction(u, w, -sizes)
			}
			continue
		}
		if m.slot[c] == 0 {
			m.slot[c], options, costs = int32(len(options)), append(options, c), append(costs, 0)
			if missing > 0 {
				at := m.refreshed(c)
				costs[len(costs)-1] = rise(at.up[facing], at.down[facing], sizes)
			}
		}
		if m.links[c] += surplus[i] + shift; unit {
			costs[m.slot[c]] += other.down - other.up
		} else {
			costs[m.slot[c]] += m.correction(u, -w, sizes)
		}
	}
	m.budget.Spend(6*len(neighbors) + (25+m.occupancy.Work())*len(options) + 50)
	leave -= m.penalty.at(v, m.err(v))
	for i, c := range options[1:] {
		err := g.Positive(v) + missing*g.Size(v)*m.clusters[c].size[facing] - m.links[c]
		costs[i+1] += leave + m.penalty.at(v, err)
		m.slot[c], m.links[c] = 0, 0
	}
	to, full := m.draw(v, options, costs, leave, temperature)
	if to != own {
		m.shift(v, to)
		return true
	}
	return m.tryExchange(v, full, temperature)
}

func (m *mover) tryExchange(v int32, full blocked, temperature float64) bool {
	return full.cost < temperature+ExchangeReach && m.exchange(v, full.cluster, temperature)
}

// draw picks among clusters for v, its own first, and a new one that costs leave besides v's penalty.
// It also returns the cheapest that has no room.
func (m *mover) draw(v int32, options []int32, costs []float64, leave, temperature float64) (to int32, full blocked) {
	if m.count(options[0]) > 1 {
		options, costs = append(options, m.alone(v)), append(costs, leave+m.penalty.at(v, m.g.Positive(v)))
	}
	full = blocked{none, math.Inf(1)}
	for i := 1; i < len(options) && m.occupancy != nil; i++ {
		if m.barred(v, options[i]) {
			if costs[i] < full.cost {
				full = blocked{options[i], costs[i]}
			}
			costs[i] = math.Inf(1)
		}
	}
	m.margin = full.cost
	for _, cost := range costs[1:] {
		if cost < m.margin {
			m.margin = cost
		}
	}
	m.options, m.costs, costs[0] = options, costs, -tieMargin
	return options[m.rng.Choose(costs, temperature)], full
}

// correction is the change in u's penalty when its error changes by step, less
// the change that was assumed for an unlisted mate of so many mean sizes.
func (m *mover) correction(u int32, step, sizes float64) float64 {
	err := m.err(u)
	m.budget.Spend(12)
	if m.g.Missing() == 0 { // clusters are never refreshed, as they can be huge
		return m.penalty.at(u, err+step) - m.penalty.at(u, err)
	}
	return m.penalty.at(u, err+step) - m.vertices[u].penalty - rise(m.vertices[u].up, m.vertices[u].down, sizes)
}

// placeBlock tries one move of v's must-link block, and measures it by making it.
func (m *mover) placeBlock(v int32, temperature float64) bool {
	block, own, to := m.rules.Block(v), m.vertices[v].cluster, m.alone(v)
	neighbors, _ := m.g.Neighbors(block[m.rng.Below(len(block))])
	if i := m.rng.Below(len(neighbors) + 1); i < len(neighbors) {
		to = m.vertices[neighbors[i]].cluster
	}
	if m.budget.Spend(20); to == own || m.barred(v, to) {
		return false
	}
	before := m.penaltyOf(own, to)
	if m.join(v, to); m.accepts(m.penaltyOf(own, to)-before, temperature) {
		return true
	}
	m.join(v, own)
	return false
}

// penaltyOf is the sum of the penalties in some clusters.
func (m *mover) penaltyOf(clusters ...int32) (sum float64) {
	for _, c := range clusters {
		for u := range m.members(c) {
			sum += m.penalty.at(u, m.err(u))
		}
		m.budget.Spend(12 * m.count(c))
	}
	return sum
}

// accepts draws between a change of this cost and none.
func (m *mover) accepts(cost, temperature float64) bool {
	m.costs = append(m.costs[:0], -tieMargin, cost)
	return m.rng.Choose(m.costs, temperature) == 1
}
