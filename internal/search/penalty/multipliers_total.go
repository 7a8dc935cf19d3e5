package penalty

import (
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
)

// The stiffness is how many times more a pair above a cap costs than a pair of the total.
const (
	// It starts low, so that the clusters can change on the far side of the caps.
	leastFirstStiffness = 0.02
	mostFirstStiffness  = 0.3
	// It grows to lastStiffness during stiffeningShare of the budget.
	lastStiffness   = 10.0
	stiffeningShare = 0.7
	// It then doubles in each of up to repairSweeps, until the caps are kept.
	repairSweeps = 10
)

// A search that crosses tight caps may not find its way back. So if LowerTotal is told to be firm, it multiplies the
// stiffness by a factor that is drawn between these.
const (
	leastFirmness = 5
	mostFirmness  = 100
)

const (
	// fewestCappedSweeps are made whatever the budget, as the multipliers need them to settle.
	fewestCappedSweeps = 3
	// mostCappedSweeps is the most sweeps in which LowerTotal stiffens. More gain nothing.
	mostCappedSweeps = 40
)

// capClearance, in typical pairs, keeps an error that swings about its limit within its cap.
const capClearance = 0.25

// LowerTotal looks for a low Flat surrogate within its caps. Unless it is firm, it crosses the caps freely at first.
// It stiffens as the budget is spent, and ends within the caps if it can. The multipliers are kept for the next call,
// as they nearly suit similar caps.
func (m *MultiplierSearch) LowerTotal(total *Surrogate, firm bool, budget *effort.Budget) {
	m.begin(total, budget)
	s := m.iterated
	m.lowered.Slopes = total.Slopes
	for v, most := range total.Caps {
		m.limits[v] = min(most-capClearance*total.unit, math.MaxFloat64) // finite even without a cap
	}
	first, last := s.rng.Between(leastFirstStiffness, mostFirstStiffness), lastStiffness
	if firm {
		firmness := s.rng.Between(leastFirmness, mostFirmness)
		first *= firmness
		last *= firmness
	}

	start := budget.Left()
	work := max(1, float64(start)*stiffeningShare)
	done := 0.0
	for sweeps := 1.0; done < 1 && s.mayGoOn(); sweeps++ {
		m.sweepAt(total, geometric(first, last, done))
		spent := float64(start-budget.Left()) / work
		done = max(sweeps/mostCappedSweeps, min(sweeps/fewestCappedSweeps, spent))
	}
	for i := 0; i < repairSweeps && s.mayGoOn() && !m.within(total.Caps); i++ {
		m.sweepAt(total, math.Ldexp(last, i))
	}

	// A last descent under the true caps uses up the room that the multipliers have left.
	moved := slices.Clone(s.journal.moved)
	s.journal.commit()
	s.Sweep(total, moved, false, budget)
}

// sweepAt updates the multipliers and sweeps at a stiffness.
func (m *MultiplierSearch) sweepAt(total *Surrogate, stiffness float64) {
	// A multiplier pushes in proportion to the stiffness, so this keeps its force as it was.
	for v := range m.multipliers {
		m.multipliers[v] *= m.stiffness / stiffness
	}
	m.stiffness = stiffness
	highest := m.updateMultipliers()
	highest = max(highest, total.unit/stiffness)
	for _, v := range m.iterated.journal.moved { // they may no longer be needed where they went
		m.iterated.region.include(v)
	}
	m.sweep(highest, total.unit/total.step*total.unit/(stiffness*highest))
}
