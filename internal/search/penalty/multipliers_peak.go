package penalty

import (
	"math"

	"github.com/localcc/localcc/internal/base/effort"
)

// The undershoot is drawn between these. A large one lowers many hubs together, and a small one finds the last few
// pairs by which the peak can fall.
const (
	leastUndershoot = 0.008
	mostUndershoot  = 0.05
)

// The weight of the total keeps the low vertices in sensible clusters.
const (
	leastFirstTotalWeight = 3e-4
	mostFirstTotalWeight  = 1.5e-3
	// Once the peak stops falling, the weight decays in each sweep, as the last pairs cost the other vertices most.
	totalWeightDecay = 0.8
	lastTotalWeight  = 3e-5
)

// LowerPeak sweeps until the budget is out, the peak is at its target, or so many sweeps in a row have gained nothing.
func (m *MultiplierSearch) LowerPeak(peak *Surrogate, patience int, budget *effort.Budget) {
	m.begin(peak, budget)
	m.lowered.Slopes = nil
	for {
		height := m.iterated.peak()
		if height <= m.Best && m.within(peak.Caps) {
			m.iterated.journal.commit()
			if height < m.Best {
				m.Best = height
				m.Stale = 0
			}
		}
		if m.Best <= peak.Target || m.Stale >= patience || budget.Out() {
			return
		}
		if m.Stale > 1 {
			m.totalWeight = max(lastTotalWeight, totalWeightDecay*m.totalWeight)
		}
		m.setLimits(peak, min(m.Best, height)-peak.step/2)
		highest := m.updateMultipliers()
		m.sweep(max(highest, peak.unit/2), m.totalWeight)
		m.Stale++
	}
}

// setLimits puts the limits a little below a level, so that the vertices near the level feel the pressure too.
func (m *MultiplierSearch) setLimits(peak *Surrogate, level float64) {
	for v := range int32(len(m.limits)) {
		limit := math.MaxFloat64
		if peak.Slopes[v] > 0 {
			limit = peak.errorAt(v, level) * (1 - m.undershoot)
		}
		if peak.Caps != nil {
			limit = min(limit, peak.Caps[v]-peak.unit/2)
		}
		m.limits[v] = limit
	}
	m.iterated.state.budget.Spend(5 * len(m.limits))
}

// WarmStart gives each of the lists a cluster of its own. See IteratedSearch.WarmStart.
func (m *MultiplierSearch) WarmStart(peak *Surrogate, clusters [][]int32, level float64, budget *effort.Budget) {
	m.iterated.WarmStart(peak, clusters, level, budget)
	m.Stale = 0
}

const (
	// shakeKicks is more than one, as the multipliers would undo a single kick.
	shakeKicks = 2
	// shakenShare is about how far below the peak the kicked vertex may be, as a share of its error.
	shakenShare = 0.1
)

// Shake kicks the clusters around one of the highest vertices.
func (m *MultiplierSearch) Shake(peak *Surrogate, budget *effort.Budget) {
	m.begin(peak, budget)
	s := m.iterated
	height := s.peak()
	level := height - peak.Margin(height, shakenShare)
	highest := s.listAbove(level)
	if len(highest) == 0 {
		return
	}
	v := highest[s.rng.Below(len(highest))].vertex
	for range shakeKicks {
		s.kick(v, level)
	}
}
