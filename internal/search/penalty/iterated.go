package penalty

import (
	"cmp"
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
)

// IteratedSearch minimises a Surrogate in iterations. Each kicks the clusters around one
// vertex, anneals that region with a smoothed penalty, and is kept only if a
// sharp penalty finds it no worse. Its cost does not grow with the graph.
type IteratedSearch struct {
	mover
	surrogate *Surrogate
	// Stale counts the iterations since one last improved.
	Stale int

	region   []int32
	mark     []uint8 // by vertex: inRegion, or expanded
	highest  []ranked
	ranking  []ranked
	affinity []float64
	frozen   []bool
	scratch  []int32
}

// NewIteratedSearch returns an IteratedSearch with its own stream of random numbers.
func NewIteratedSearch(p *problem.Problem, seed, stream uint64) *IteratedSearch {
	n := p.N()
	return &IteratedSearch{
		mover: newMover(newState(p), search.NewRandom(seed, stream)),
		mark:  make([]uint8, n), affinity: make([]float64, n), frozen: make([]bool, n),
	}
}

// Start puts the search at labels, which the rules allow.
func (s *IteratedSearch) Start(labels []int32, budget *effort.Budget) {
	s.budget, s.Stale = budget, 0
	s.commit()
	s.load(labels)
}

// Labels returns the search's clustering.
func (s *IteratedSearch) Labels() []int32 { return s.committed() }

func (s *IteratedSearch) peak() float64 {
	peak := math.Inf(-1)
	for v := range int32(len(s.vertices)) {
		if s.surrogate.Slopes[v] > 0 {
			peak = max(peak, s.surrogate.Height(v, s.err(v)))
		}
	}
	s.budget.Spend(3 * len(s.vertices))
	return peak
}

// listAbove lists the vertices above a height in s.highest, highest first.
func (s *IteratedSearch) listAbove(height float64) {
	s.highest = s.highest[:0]
	for v := range int32(len(s.vertices)) {
		if h := s.surrogate.Height(v, s.err(v)); h > height && s.surrogate.Slopes[v] > 0 {
			s.highest = append(s.highest, ranked{v, h})
		}
	}
	slices.SortFunc(s.highest, func(a, b ranked) int { return cmp.Compare(b.key, a.key) })
	s.budget.Spend(3*len(s.vertices) + 200*len(s.highest))
}

// startFloor is the height that the fast starts aim no lower than. In a large
// graph it leaves out all but the highest few vertices.
func (s *IteratedSearch) startFloor() float64 {
	if few := GreedyVertices + len(s.vertices)/GreedyOneIn; few < len(s.vertices) {
		if s.listAbove(s.surrogate.Target); len(s.highest) > few {
			return s.highest[few].key
		}
	}
	return s.surrogate.Target
}

// Cover is the fast start for a Peak: it bisects on the height down to which
// clusters can be gathered around the high vertices.
func (s *IteratedSearch) Cover(surrogate *Surrogate, budget *effort.Budget) {
	s.surrogate, s.budget = surrogate, budget
	lo, hi := s.startFloor(), s.peak()
	for hi-lo > surrogate.step && !budget.Out() {
		height := (lo + hi) / 2
		s.acceptance = surrogate.acceptance(hi)
		s.cover(height, 1)
		if s.acceptOrUndo() {
			hi = min(hi, s.peak())
		}
		if hi > height {
			lo = height
		}
	}
}

// Descend is the other fast start for a Peak: one greedy descent around all the
// high vertices at once, under a penalty that starts very smooth and sharpens.
func (s *IteratedSearch) Descend(surrogate *Surrogate, budget *effort.Budget) {
	s.surrogate, s.budget = surrogate, budget
	floor, peak := s.startFloor(), s.peak()
	s.acceptance = surrogate.acceptance(peak)
	smoothing := (peak - floor) / surrogate.step * GreedyFirstSmoothing
	for ; smoothing > GreedyLastSmoothing && !budget.Out(); smoothing *= GreedyDecay {
		s.setPenalty(surrogate.penalty(peak, smoothing, PeakLeastTotalWeight, LastCapWeight))
		s.listAbove(max(floor, peak-GreedyReach*smoothing*surrogate.step))
		for _, high := range s.highest {
			s.expand(high.vertex)
		}
		s.grow(peak)
		for i := 0; i < len(s.region) && !budget.Out(); i++ {
			s.place(s.region[i], 0)
		}
		peak = s.peak()
	}
	s.clearRegion()
	s.acceptOrUndo()
}

// Perturb leaves the present local optimum of a Peak for good: it gathers new
// clusters for all the vertices above a height.
func (s *IteratedSearch) Perturb(surrogate *Surrogate, height float64, budget *effort.Budget) {
	s.surrogate, s.budget = surrogate, budget
	s.acceptance = surrogate.acceptance(height)
	s.cover(height, s.rng.Between(1, 2+math.Abs(height)/surrogate.step*PerturbationNoiseShare))
	s.acceptWithinCaps()
}

// WarmStart gives each of the lists a cluster of its own.
func (s *IteratedSearch) WarmStart(surrogate *Surrogate, clusters [][]int32, height float64, budget *effort.Budget) {
	s.surrogate, s.budget = surrogate, budget
	s.acceptance = surrogate.acceptance(height)
	for _, members := range clusters {
		cluster := s.alone(members[0])
		for _, v := range members {
			s.join(v, cluster)
		}
	}
	s.acceptWithinCaps()
}

// acceptWithinCaps keeps the journal's moves whatever they cost, unless they break the caps.
func (s *IteratedSearch) acceptWithinCaps() {
	s.before.Peak = math.MaxFloat64
	s.acceptOrUndo()
	s.Stale = 0
}

// Iterate runs iterations until the budget is out, or a Peak is at its floor.
func (s *IteratedSearch) Iterate(surrogate *Surrogate, budget *effort.Budget) {
	s.surrogate, s.budget = surrogate, budget
	for surrogate.Shape != Peak && !budget.Out() {
		s.acceptance = surrogate.acceptance(surrogate.Level)
		s.iteration(s.candidate(), surrogate.Level)
	}
	for !budget.Out() {
		peak := s.peak()
		if peak <= surrogate.Target {
			return
		}
		s.acceptance = surrogate.acceptance(peak)
		s.listAbove(peak - surrogate.step/2)
		// Lists are short, so go round often enough to pay for having made this one.
		worthwhile := budget.Left() - int64(RelistWorkPerVertex*len(s.vertices))
		for fixed := false; !fixed && budget.Left() > worthwhile && !budget.Out(); {
			fixed = true
			for _, next := range s.highest {
				if v := next.vertex; surrogate.Height(v, s.err(v)) > peak-surrogate.step/2 && !budget.Out() {
					s.iteration(v, peak-surrogate.step)
					fixed = false
				}
			}
		}
	}
}

// candidate returns the vertex with the highest penalty of a few.
func (s *IteratedSearch) candidate() (worst int32) {
	highest := math.Inf(-1)
	for range 1 << s.rng.Below(CandidateDoublings) {
		v := int32(s.rng.Below(len(s.vertices)))
		if penalty := s.acceptance.at(v, s.err(v)); penalty > highest {
			worst, highest = v, penalty
		}
	}
	s.budget.Spend(200)
	return worst
}

// iteration kicks and anneals the region around v.
func (s *IteratedSearch) iteration(v int32, level float64) {
	s.expand(v)
	if s.g.Missing() > 0 {
		for u := range s.members(s.vertices[v].cluster) {
			s.include(u)
		}
	}
	s.kick(v, level)
	sweeps := int(s.rng.Between(FewestSweeps, MostSweeps))
	s.anneal(schedule{level: level, sweeps: sweeps, span: s.err(v) / s.surrogate.unit, firstCapWeight: FirstCapWeight})
	if s.Stale++; s.acceptOrUndo() {
		s.Stale = 0
	}
}

// Sweep anneals the given vertices, or with heat false only descends. The result
// may be worse than the start, but has parts for Recombine to take.
func (s *IteratedSearch) Sweep(surrogate *Surrogate, vertices []int32, heat bool, budget *effort.Budget) {
	s.surrogate, s.budget, s.acceptance = surrogate, budget, surrogate.acceptance(surrogate.Level)
	work := int64(1)
	for _, v := range vertices {
		s.include(v)
		work += int64(s.workPerPair()*s.g.Degree(v) + 200)
	}
	plan := schedule{level: surrogate.Level, span: surrogate.Level / surrogate.step, firstCapWeight: LastCapWeight}
	if heat {
		plan.sweeps = int(min(LongestAnnealing, budget.Left()/work))
		plan.firstCapWeight = s.rng.Between(FirstCapWeight, LastCapWeight)
	}
	s.anneal(plan)
	s.before.Excess = math.MaxFloat64
	s.acceptOrUndo()
}
