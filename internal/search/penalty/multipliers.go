package penalty

import (
	"math"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/objective"
)

// MultiplierSearch brings errors within limits by the method of multipliers (Hestenes, 1969). It descends
// on the total error plus the squared excess of each vertex, whose limit is lowered for as long as it is
// broken. So all the high vertices are worked on at once, and one that is stuck comes to outweigh the rest.
type MultiplierSearch struct {
	*IteratedSearch
	// Best is the least peak that LowerPeak has met since Start. Labels returns its clustering.
	Best float64

	// multipliers are in units of error. The offsets of lowered are the limits less them.
	multipliers, limits []float64
	lowered             Surrogate
	// rest is the sweeps that a firmly placed vertex sits out.
	rest []uint8
	// step is the share of its excess that a multiplier gains in a sweep.
	step float64
	// These are drawn for LowerPeak: how far the limits are below the peak, and what any error costs beside the worst vertex's.
	undershoot, price float64
	// stiffness is that of the last sweep of LowerTotal, or 0.
	stiffness float64
}

// NewMultiplierSearch returns a MultiplierSearch that works on the state of another search.
func NewMultiplierSearch(s *IteratedSearch) *MultiplierSearch {
	n := len(s.vertices)
	return &MultiplierSearch{
		IteratedSearch: s, multipliers: make([]float64, n), limits: make([]float64, n), rest: make([]uint8, n),
		lowered: Surrogate{Shape: squaredExcess, Offsets: make([]float64, n)},
	}
}

// Start puts the search at labels, which the rules allow, without multipliers.
func (m *MultiplierSearch) Start(labels []int32, budget *effort.Budget) {
	m.IteratedSearch.Start(labels, budget)
	clear(m.multipliers)
	clear(m.rest)
	m.Best, m.stiffness = math.Inf(1), 0
	m.step = m.rng.Between(LeastMultiplierStep, MostMultiplierStep)
	m.undershoot = m.rng.Between(LeastUndershoot, MostUndershoot)
	m.price = m.rng.Between(LeastPrice, MostPrice)
}

// work readies the search for moves that no acceptance test follows.
func (m *MultiplierSearch) work(surrogate *Surrogate, budget *effort.Budget) {
	m.surrogate, m.budget, m.acceptance = surrogate, budget, penalty{}
	m.lowered.unit = surrogate.unit
}

// updateMultipliers also makes the region the vertices whose moves help one that is above its lowered limit. It returns the most that one is.
func (m *MultiplierSearch) updateMultipliers() (highest float64) {
	for v := range int32(len(m.limits)) {
		excess := m.err(v) - m.limits[v]
		m.multipliers[v] = max(0, m.multipliers[v]+m.step*excess)
		if m.lowered.Offsets[v] = m.limits[v] - m.multipliers[v]; excess+m.multipliers[v] > 0 && !m.budget.Cancelled() {
			highest = max(highest, excess+m.multipliers[v])
			m.expand(v)
		}
	}
	if m.g.Missing() > 0 {
		m.includeMates()
	}
	m.budget.Spend(10 * len(m.limits))
	return highest
}

// includeMates adds to the region the clusters of its expanded vertices.
func (m *MultiplierSearch) includeMates() {
	m.scratch = m.scratch[:0]
	for _, v := range m.region {
		if c := m.vertices[v].cluster; m.mark[v] == expanded && !m.frozen[c] {
			m.frozen[c], m.scratch = true, append(m.scratch, c)
		}
	}
	for _, c := range m.scratch {
		for u := range m.members(c) {
			m.include(u)
		}
		m.frozen[c] = false
	}
}

// sweep places the region's vertices, and empties it. In the penalty, a pair costs the highest vertex about 1, and any other the price.
func (m *MultiplierSearch) sweep(highest, price float64) {
	unit := m.lowered.unit
	m.setPenalty(penalty{Surrogate: &m.lowered, gain: 0.5 / unit, sharpness: 1 / highest, total: price / unit})
	m.rng.Shuffle(m.region)
	for i := 0; i < len(m.region) && m.going(); i++ {
		if v := m.region[i]; m.rest[v] > 0 {
			m.rest[v]--
		} else if m.margin = 0; !m.place(v, MultiplierTemperature*price) && m.margin > 0 {
			m.rest[v] = uint8(min(LongestMultiplierRest, RestPerMargin*m.margin))
		}
	}
	m.clearRegion()
}

func (m *MultiplierSearch) withinCaps() bool {
	for v, limit := range m.surrogate.Caps {
		if !objective.Within(m.err(int32(v)), limit) {
			return false
		}
	}
	m.budget.Spend(3 * len(m.surrogate.Caps))
	return true
}

// LowerPeak sweeps until the budget is out, the peak is at its floor, or so many sweeps in a row have gained nothing.
func (m *MultiplierSearch) LowerPeak(peak *Surrogate, patience int, budget *effort.Budget) {
	m.work(peak, budget)
	for m.lowered.Slopes = nil; ; m.Stale++ {
		height := m.peak()
		if height <= m.Best && m.withinCaps() {
			if m.commit(); height < m.Best {
				m.Best, m.Stale = height, 0
			}
		}
		if m.Best <= peak.Target || m.Stale >= patience || budget.Out() {
			return
		}
		if m.Stale > 1 {
			m.price = max(LastPrice, PriceDecay*m.price)
		}
		m.limitTo(min(m.Best, height) - peak.step/2)
		m.sweep(max(m.updateMultipliers(), peak.unit/2), m.price)
	}
}

// limitTo sets the limits a little below a height, so that the vertices near it feel the pressure too.
func (m *MultiplierSearch) limitTo(height float64) {
	peak := m.surrogate
	for v := range int32(len(m.limits)) {
		if m.limits[v] = math.MaxFloat64; peak.Slopes[v] > 0 {
			m.limits[v] = peak.errorAt(v, height) * (1 - m.undershoot)
		}
		if peak.Caps != nil {
			m.limits[v] = min(m.limits[v], peak.Caps[v]-peak.unit/2)
		}
	}
	m.budget.Spend(5 * len(m.limits))
}

// Shake kicks the clusters around one of the highest vertices.
func (m *MultiplierSearch) Shake(peak *Surrogate, budget *effort.Budget) {
	m.work(peak, budget)
	height := m.peak()
	level := height - peak.Margin(height, ShakenShare)
	if m.listAbove(level); len(m.highest) > 0 {
		v := m.highest[m.rng.Below(len(m.highest))].vertex
		for range ShakeKicks {
			m.kick(v, level)
		}
	}
}

// LowerTotal looks for a low Flat surrogate within its caps. Unless it is firm, it crosses them freely at first.
// It stiffens as the budget is spent, and ends within them if it can. The multipliers stay, as they nearly suit the next caps.
func (m *MultiplierSearch) LowerTotal(total *Surrogate, firm bool, budget *effort.Budget) {
	m.work(total, budget)
	m.lowered.Slopes = total.Slopes
	for v, limit := range total.Caps {
		m.limits[v] = min(limit-CapClearance*total.unit, math.MaxFloat64)
	}
	first, last := m.rng.Between(LeastFirstStiffness, MostFirstStiffness), float64(LastStiffness)
	if firm {
		firmness := m.rng.Between(LeastFirmness, MostFirmness)
		first, last = firmness*first, firmness*last
	}
	work := float64(budget.Left()) * StiffeningShare
	for sweep, done, before := 0, 0.0, budget.Left(); done < 1 && m.going(); sweep++ {
		m.sweepAt(first * math.Pow(last/first, done))
		done = max(float64(sweep+1)/MostCappedSweeps, min(float64(sweep+1)/FewestCappedSweeps, float64(before-budget.Left())/max(1, work)))
	}
	for i := 0; i < RepairSweeps && m.going() && !m.withinCaps(); i++ {
		m.sweepAt(math.Ldexp(last, i))
	}
	m.scratch = append(m.scratch[:0], m.moved...)
	m.commit()
	m.Sweep(total, m.scratch, false, budget)
}

// sweepAt is a sweep in which an excess of one pair costs so many times what a pair of the total does.
func (m *MultiplierSearch) sweepAt(stiffness float64) {
	for v := range m.multipliers { // so that they cost what they did
		m.multipliers[v] *= m.stiffness / stiffness
	}
	m.stiffness = stiffness
	total := m.surrogate
	highest := max(m.updateMultipliers(), total.unit/stiffness)
	for _, v := range m.moved { // they may no longer be needed where they are
		m.include(v)
	}
	m.sweep(highest, total.unit/total.step*total.unit/(stiffness*highest))
}
