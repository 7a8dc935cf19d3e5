package penalty

import (
	"math"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/objective"
)

// MultiplierSearch brings errors within limits by the method of multipliers (Hestenes, 1969). Each vertex has a
// lowered limit, which is its limit less its multiplier. The search descends on the total error plus the squares of
// the excesses over the lowered limits. A multiplier grows for as long as its vertex is above the true limit. So all
// the high vertices are worked on at once, and one that is stuck comes to outweigh the rest.
type MultiplierSearch struct {
	// Best is the least peak that LowerPeak has met since Start. Labels returns its clustering.
	Best float64
	// Stale counts the sweeps of LowerPeak since Best last fell.
	Stale int

	// iterated holds the clustering, and the means to change it.
	iterated *IteratedSearch

	// Both are by vertex, and in units of error.
	limits, multipliers []float64
	// lowered has the limits less the multipliers as its offsets.
	lowered Surrogate
	rest    []uint8 // by vertex, the sweeps that it still sits out
	seen    []bool  // by cluster; scratch space for includeMates

	// rate is the share of its vertex's excess that a multiplier gains in a sweep.
	rate float64
	// undershoot is the share by which LowerPeak sets the limits below the peak.
	undershoot float64
	// totalWeight is what a violated pair costs at any vertex in LowerPeak, where at the worst it costs about 1.
	totalWeight float64
	// stiffness is that of the last sweep of LowerTotal, or 0.
	stiffness float64
}

// NewMultiplierSearch returns a MultiplierSearch that works in the memory of another search.
// After a turn of either search, the other needs a new Start.
func NewMultiplierSearch(s *IteratedSearch) *MultiplierSearch {
	n := s.state.n()
	return &MultiplierSearch{
		iterated:    s,
		limits:      make([]float64, n),
		multipliers: make([]float64, n),
		lowered:     Surrogate{Shape: squaredExcess, Offsets: make([]float64, n)},
		rest:        make([]uint8, n),
		seen:        make([]bool, n),
	}
}

// The rate is drawn between these. With more, the clusters swing to and fro.
const (
	leastRate = 0.25
	mostRate  = 0.6
)

// Start puts the search at labels, which the rules must allow, with all multipliers 0.
func (m *MultiplierSearch) Start(labels []int32, budget *effort.Budget) {
	m.iterated.Start(labels, budget)
	clear(m.multipliers)
	clear(m.rest)
	m.Best = math.Inf(1)
	m.Stale = 0
	m.stiffness = 0
	rng := m.iterated.rng
	m.rate = rng.Between(leastRate, mostRate)
	m.undershoot = rng.Between(leastUndershoot, mostUndershoot)
	m.totalWeight = rng.Between(leastFirstTotalWeight, mostFirstTotalWeight)
}

// Labels returns the search's clustering.
func (m *MultiplierSearch) Labels() []int32 { return m.iterated.Labels() }

// begin readies the search for moves that no acceptance test follows.
func (m *MultiplierSearch) begin(surrogate *Surrogate, budget *effort.Budget) {
	m.iterated.begin(surrogate, budget)
	m.iterated.journal.acceptance = penalty{}
	m.lowered.unit = surrogate.unit
}

// updateMultipliers moves each multiplier by its vertex's excess. It puts in the region every vertex
// whose move can help one that is above its lowered limit, and returns the most by which one is.
func (m *MultiplierSearch) updateMultipliers() (highest float64) {
	state := m.iterated.state
	for v := range int32(len(m.limits)) {
		excess := state.err(v) - m.limits[v]
		m.multipliers[v] = max(0, m.multipliers[v]+m.rate*excess)
		m.lowered.Offsets[v] = m.limits[v] - m.multipliers[v]
		if above := excess + m.multipliers[v]; above > 0 && !state.budget.Cancelled() {
			highest = max(highest, above)
			m.iterated.region.expand(v)
		}
	}
	if state.g.Missing() > 0 {
		m.includeMates()
	}
	state.budget.Spend(10 * len(m.limits))
	return highest
}

// includeMates adds to the region the clusters of its expanded vertices.
func (m *MultiplierSearch) includeMates() {
	state, region := m.iterated.state, m.iterated.region
	before := region.vertices
	for _, v := range before {
		if c := state.clusterOf(v); region.marks[v] == expanded && !m.seen[c] {
			m.seen[c] = true
			region.includeCluster(c)
		}
	}
	for _, v := range before {
		m.seen[state.clusterOf(v)] = false
	}
}

const (
	// tieTemperature is a share of what a typical pair adds to the total, and so low that it only breaks ties.
	tieTemperature = 0.3
	// A vertex sits out restPerMargin sweeps for each unit of penalty by which its place is the best.
	restPerMargin = 2
	// longestRest is the most sweeps that a vertex sits out, as by then the multipliers have changed.
	longestRest = 8
)

// sweep places the region's vertices, and empties the region. The penalty is scaled so that a violated pair costs
// about 1 at a vertex that is above its lowered limit by highest, and totalWeight at one that is within its limit.
func (m *MultiplierSearch) sweep(highest, totalWeight float64) {
	s := m.iterated
	s.state.setPenalty(penalty{
		surrogate:   &m.lowered,
		gain:        0.5 / m.lowered.unit,
		sharpness:   1 / highest,
		totalWeight: totalWeight / m.lowered.unit,
	})
	s.rng.Shuffle(s.region.vertices)
	for _, v := range s.region.vertices {
		if !s.mayGoOn() {
			break
		}
		if m.rest[v] > 0 {
			m.rest[v]--
			continue
		}
		moved, margin := s.mover.place(v, tieTemperature*totalWeight)
		if !moved && margin > 0 {
			m.rest[v] = uint8(min(longestRest, restPerMargin*margin))
		}
	}
	s.region.clear()
}

func (m *MultiplierSearch) within(caps []float64) bool {
	state := m.iterated.state
	for v, most := range caps {
		if !objective.Within(state.err(int32(v)), most) {
			return false
		}
	}
	state.budget.Spend(3 * len(caps))
	return true
}
