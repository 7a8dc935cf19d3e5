package penalty

import (
	"cmp"
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
)

// IteratedSearch is an iterated local search on a Surrogate. Each iteration kicks the clusters around one
// vertex, anneals that region under a smoothed penalty, and is kept only if a sharp penalty finds it no worse.
// The cost of an iteration does not grow with the graph.
type IteratedSearch struct {
	// Stale counts the iterations since the last one that improved.
	Stale int
	// Overdraft is the work by which an annealing may exceed its budget, as half an annealing is worthless.
	Overdraft int64

	surrogate *Surrogate
	state     *state
	journal   *journal
	mover     *mover
	region    *region
	rng       *search.Random // the mover's

	// Scratch space.
	highest   []ranked // for listAbove
	joiners   []ranked // for rankJoiners
	nearHub   []bool   // by vertex, for rankJoiners
	protected []bool   // by cluster, during cover
	members   []int32  // for kick
}

// ranked is a vertex with a key to sort by.
type ranked struct {
	vertex int32
	key    float64
}

// NewIteratedSearch returns an IteratedSearch with its own stream of random numbers.
func NewIteratedSearch(p *problem.Problem, seed, stream uint64) *IteratedSearch {
	state := newState(p)
	journal := newJournal(state)
	mover := newMover(journal, search.NewRandom(seed, stream))
	return &IteratedSearch{
		state:     state,
		journal:   journal,
		mover:     mover,
		region:    newRegion(state),
		rng:       &mover.rng,
		nearHub:   make([]bool, p.N()),
		protected: make([]bool, p.N()),
	}
}

// Start puts the search at labels, which the rules must allow.
func (s *IteratedSearch) Start(labels []int32, budget *effort.Budget) {
	s.Stale = 0
	s.journal.commit()
	s.state.budget = budget
	s.state.load(labels)
}

// Labels returns the search's clustering.
func (s *IteratedSearch) Labels() []int32 { return s.journal.committed() }

// begin sets what the search minimises, and what it spends from, for one call.
func (s *IteratedSearch) begin(surrogate *Surrogate, budget *effort.Budget) {
	s.surrogate = surrogate
	s.state.budget = budget
}

func (s *IteratedSearch) height(v int32) float64 { return s.surrogate.Height(v, s.state.err(v)) }

func (s *IteratedSearch) peak() float64 {
	peak := math.Inf(-1)
	for v := range int32(s.state.n()) {
		if s.surrogate.Slopes[v] > 0 {
			peak = max(peak, s.surrogate.Height(v, s.state.err(v)))
		}
	}
	s.state.budget.Spend(3 * s.state.n())
	return peak
}

// listAbove returns the vertices above a level with their heights, highest first. The list lasts until the next call.
func (s *IteratedSearch) listAbove(level float64) []ranked {
	s.highest = s.highest[:0]
	for v := range int32(s.state.n()) {
		if height := s.surrogate.Height(v, s.state.err(v)); height > level && s.surrogate.Slopes[v] > 0 {
			s.highest = append(s.highest, ranked{v, height})
		}
	}
	slices.SortFunc(s.highest, func(a, b ranked) int { return cmp.Compare(b.key, a.key) })
	s.state.budget.Spend(3*s.state.n() + 200*len(s.highest))
	return s.highest
}

// Iterate runs iterations until the budget is out, or a Peak is at its target.
func (s *IteratedSearch) Iterate(surrogate *Surrogate, budget *effort.Budget) {
	s.begin(surrogate, budget)
	if surrogate.Shape != Peak {
		s.journal.acceptance = surrogate.acceptance(surrogate.Level)
		for !budget.Out() {
			s.iteration(s.drawCostly(), surrogate.Level)
		}
		return
	}
	for !budget.Out() {
		peak := s.peak()
		if peak <= surrogate.Target {
			return
		}
		s.iterateAtPeak(peak)
	}
}

// relistWork is the work, for each vertex of the graph, after which the highest vertices are listed again. Listing
// them more often would take too much of the time.
const relistWork = 20

// iterateAtPeak runs iterations at the vertices of the peak in turn, until all are lower or the list is old.
func (s *IteratedSearch) iterateAtPeak(peak float64) {
	budget := s.state.budget
	s.journal.acceptance = s.surrogate.acceptance(peak)
	nearPeak := peak - s.surrogate.step/2
	highest := s.listAbove(nearPeak)
	reserve := budget.Left() - int64(relistWork*s.state.n())
	for lowered := false; !lowered && budget.Left() > reserve && !budget.Out(); {
		lowered = true
		for _, high := range highest {
			if s.height(high.vertex) > nearPeak && !budget.Out() {
				s.iteration(high.vertex, peak-s.surrogate.step)
				lowered = false
			}
		}
	}
}

// The size of a sample in drawCostly is drawn from the first sampleSizes of 1, 2, 4 ... Large samples favour the
// costly vertices, and small ones give the rest a turn.
const sampleSizes = 6

// drawCostly returns the vertex with the highest penalty in a random sample.
func (s *IteratedSearch) drawCostly() (worst int32) {
	highest := math.Inf(-1)
	size := 1 << s.rng.Below(sampleSizes)
	for range size {
		v := int32(s.rng.Below(s.state.n()))
		if cost := s.journal.acceptance.at(v, s.state.err(v)); cost > highest {
			worst, highest = v, cost
		}
	}
	s.state.budget.Spend(200)
	return worst
}

// iterationSweeps is small, as many short iterations beat few long ones.
const iterationSweeps = 6

// iteration kicks and anneals the region around v, and keeps the result if it is no worse.
func (s *IteratedSearch) iteration(v int32, level float64) {
	s.region.expand(v)
	if s.state.g.Missing() > 0 {
		s.region.includeCluster(s.state.clusterOf(v))
	}
	s.kick(v, level)
	s.anneal(schedule{
		level:          level,
		sweeps:         iterationSweeps,
		span:           s.state.err(v) / s.surrogate.unit,
		firstCapWeight: softCapWeight,
	})
	s.Stale++
	improved := s.journal.keepIfNoWorse()
	if improved {
		s.Stale = 0
	}
}
