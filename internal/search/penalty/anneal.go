package penalty

import (
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
)

// firstSmoothing is the share of a schedule's span over which the penalty is smoothed at first, so that the whole
// region feels the pressure.
const firstSmoothing = 0.07

// An annealing starts between the coolest and the hottest start, and cools to the final temperature. Under a Peak
// these are low, as few vertices carry the cost and their clusters must not melt.
const (
	peakCoolestStart     = 0.06
	peakHottestStart     = 1.5
	peakFinalTemperature = 0.04
)

// Under the other shapes they are higher, as all vertices carry some of the cost.
const (
	sumCoolestStart     = 0.3
	sumHottestStart     = 3
	sumFinalTemperature = 0.2
)

// Under a Peak, the weight of the total error keeps the low vertices in sensible clusters. A sum does that by itself.
const (
	peakLeastTotalWeight = 1e-4
	peakMostTotalWeight  = 1e-2
)

const (
	// softCapWeight lets an annealing cross a cap at first.
	softCapWeight = 1
	// hardCapWeight makes one violated pair above a cap cost more than any move gains.
	hardCapWeight = 1e4
)

// descents is the most sweeps at temperature 0 that end an annealing. Few need a third.
const descents = 3

// schedule is the part of an annealing that its caller chooses. The rest is drawn at random,
// as no one setting suits all graphs.
type schedule struct {
	level          float64
	sweeps         int     // above temperature 0
	span           float64 // about the error of the vertices to be lowered, in typical pairs
	firstCapWeight float64
}

// anneal cools the region while the penalty sharpens, and then empties the region.
func (s *IteratedSearch) anneal(plan schedule) {
	smoothest := max(sharpSmoothing, firstSmoothing*plan.span)
	var hot, cold, totalWeight float64
	if s.surrogate.Shape == Peak {
		hot, cold = s.rng.Between(peakCoolestStart, peakHottestStart), peakFinalTemperature
		totalWeight = s.rng.Between(peakLeastTotalWeight, peakMostTotalWeight)
	} else {
		hot, cold = s.rng.Between(sumCoolestStart, sumHottestStart), sumFinalTemperature
		totalWeight = tieBreak
	}
	penaltyAt := func(done float64) penalty {
		smoothing := geometric(smoothest, sharpSmoothing, done)
		capWeight := geometric(plan.firstCapWeight, hardCapWeight, done)
		return s.surrogate.penalty(plan.level, smoothing, totalWeight, capWeight)
	}
	for i := 0; i < plan.sweeps && s.mayGoOn(); i++ {
		done := float64(i) / float64(plan.sweeps)
		s.sweepRegion(penaltyAt(done), geometric(hot, cold, done))
	}
	changed := true
	for i := 0; i < descents && changed && s.mayGoOn(); i++ {
		changed = s.sweepRegion(penaltyAt(1), 0)
	}
	s.region.clear()
}

// sweepRegion widens the region and places its vertices in random order. It reports whether any moved.
func (s *IteratedSearch) sweepRegion(p penalty, temperature float64) (changed bool) {
	s.state.setPenalty(p)
	s.region.follow(s.journal, s.surrogate, p.level)
	s.rng.Shuffle(s.region.vertices)
	s.state.budget.Spend(100)
	for _, v := range s.region.vertices {
		if !s.mayGoOn() {
			break
		}
		moved, _ := s.mover.place(v, temperature*s.sensitivity(v))
		changed = changed || moved
	}
	return changed
}

func (s *IteratedSearch) mayGoOn() bool {
	return !s.state.budget.Cancelled() && s.state.budget.Left() > -s.Overdraft
}

// sensitivity scales the temperature at v. Under a Power, a violated pair costs a
// hub far more than it costs others, and no one temperature would suit both.
func (s *IteratedSearch) sensitivity(v int32) float64 {
	if s.surrogate.Shape != Power || s.surrogate.Slopes[v] == 0 {
		return 1
	}
	p, err := &s.state.penalty, s.state.err(v)
	return min(1, p.at(v, err+s.surrogate.unit)-p.at(v, err))
}

// longestAnnealing is in sweeps. More gain nothing.
const longestAnnealing = 2000

// Sweep anneals the given vertices over the budget, or with heat false only descends from them.
// The result may be worse than the start, but has parts for Recombine to take.
func (s *IteratedSearch) Sweep(surrogate *Surrogate, vertices []int32, heat bool, budget *effort.Budget) {
	s.begin(surrogate, budget)
	s.journal.acceptance = penalty{}
	for _, v := range vertices {
		s.region.include(v)
	}
	plan := schedule{level: surrogate.Level, span: surrogate.Level / surrogate.step, firstCapWeight: hardCapWeight}
	if heat {
		plan.sweeps = int(min(longestAnnealing, budget.Left()/sweepWork(s.state.g, vertices)))
		plan.firstCapWeight = s.rng.Between(softCapWeight, hardCapWeight)
	}
	s.anneal(plan)
	s.journal.commit()
}

// tighteningWeights are what a typical pair above a cap costs in each sweep of Tighten, where one at the worst vertex
// costs about 1. They rise, so that the caps are met by the cheapest moves.
var tighteningWeights = []float64{0.2, 1, 5, 100}

// Tighten descends from the vertices that are above their caps, and from their neighbours.
func (s *IteratedSearch) Tighten(surrogate *Surrogate, budget *effort.Budget) {
	s.begin(surrogate, budget)
	s.journal.acceptance = penalty{}
	for _, capWeight := range tighteningWeights {
		for v, most := range surrogate.Caps {
			if s.state.err(int32(v)) > most {
				s.region.expand(int32(v))
			}
		}
		s.sweepRegion(surrogate.penalty(surrogate.Level, sharpSmoothing, tieBreak, capWeight), 0)
		s.region.clear()
		s.journal.commit()
	}
}

// sweepWork is about the work of placing some vertices, as measured. It is never 0.
func sweepWork(g *graph.Graph, vertices []int32) int64 {
	perPair := 15
	if g.Dense() {
		perPair = 2
	}
	work := int64(1)
	for _, v := range vertices {
		work += int64(perPair*g.Degree(v) + 200)
	}
	return work
}
