package penalty

import (
	"math"
)

// The marks of vertices in an annealed region.
const inRegion, expanded = 1, 2

// schedule is the fixed part of an annealing; the rest is drawn at random, as no
// one setting suits all graphs.
type schedule struct {
	level          float64
	sweeps         int
	span           float64 // the error that matters, in pairs
	firstCapWeight float64
}

// anneal cools the region while the penalty sharpens, and then empties it.
func (s *IteratedSearch) anneal(plan schedule) {
	surrogate := s.surrogate
	lastSmoothing := s.rng.Between(LeastLastSmoothing, MostLastSmoothing)
	firstSmoothing := max(lastSmoothing, s.rng.Between(LeastFirstSmoothing, MostFirstSmoothing)*plan.span)
	firstTemperature, lastTemperature := s.rng.Between(PeakCoolestStart, PeakHottestStart), PeakFinalTemperature
	total := s.rng.Between(PeakLeastTotalWeight, PeakMostTotalWeight)
	if surrogate.Shape != Peak {
		firstTemperature, lastTemperature = s.rng.Between(SumCoolestStart, SumHottestStart), SumFinalTemperature
		total = SumTotalWeight
	}
	for sweep, moved := 0, true; sweep < plan.sweeps+Descents && (moved || sweep <= plan.sweeps) && s.going(); sweep++ {
		done, temperature := 1.0, 0.0
		if sweep < plan.sweeps {
			done = float64(sweep) / float64(plan.sweeps)
			temperature = firstTemperature * math.Pow(lastTemperature/firstTemperature, done)
		}
		between := func(first, last float64) float64 { return first * math.Pow(last/first, done) }
		s.setPenalty(surrogate.penalty(plan.level, between(firstSmoothing, lastSmoothing), total, between(plan.firstCapWeight, LastCapWeight)))
		s.grow(plan.level)
		s.rng.Shuffle(s.region)
		s.budget.Spend(100)
		moved = false
		for i := 0; i < len(s.region) && s.going(); i++ {
			moved = s.place(s.region[i], temperature*s.sensitivity(s.region[i])) || moved
		}
	}
	s.clearRegion()
}

func (s *IteratedSearch) going() bool {
	return !s.budget.Cancelled() && s.budget.Left() > -AnnealingOverdraft
}

func (s *IteratedSearch) clearRegion() {
	for _, u := range s.region {
		s.mark[u] = 0
	}
	s.region = s.region[:0]
}

// sensitivity scales the temperature at v. Under a Power, a wrong pair costs a
// hub far more than it costs others, and no one temperature would suit both.
func (s *IteratedSearch) sensitivity(v int32) float64 {
	if s.surrogate.Shape != Power || s.surrogate.Slopes[v] == 0 {
		return 1
	}
	err := s.err(v)
	return min(1, s.penalty.at(v, err+s.surrogate.unit)-s.penalty.at(v, err))
}

func (s *IteratedSearch) include(v int32) {
	if s.mark[v] == 0 {
		s.mark[v], s.region = inRegion, append(s.region, v)
	}
}

// expand adds to the region the vertices whose moves change v's error.
func (s *IteratedSearch) expand(v int32) {
	if s.mark[v] == expanded {
		return
	}
	s.include(v)
	s.mark[v] = expanded
	neighbors, weights := s.g.Neighbors(v)
	for i, u := range neighbors {
		if !s.g.Dense() || weights[i] > 0 != (s.vertices[u].cluster == s.vertices[v].cluster) { // in a matrix, only those that would lower it
			s.include(u)
		}
	}
	s.budget.Spend(2 * len(neighbors))
}

// grow adds to the region the vertices whose errors the journal has changed, and
// the neighbours of those that are now too high.
func (s *IteratedSearch) grow(level float64) {
	if len(s.region) == len(s.vertices) {
		return
	}
	if s.g.Missing() > 0 || s.g.Dense() {
		for _, c := range s.changed {
			for v := range s.members(c) {
				s.include(v)
				s.notice(v, level)
			}
			s.budget.Spend(8 * s.count(c))
		}
		return
	}
	for _, v := range s.moved {
		s.include(v)
		s.notice(v, level)
		neighbors, _ := s.g.Neighbors(v)
		for _, u := range neighbors {
			s.notice(u, level)
		}
		s.budget.Spend(6 * len(neighbors))
	}
}

func (s *IteratedSearch) notice(v int32, level float64) {
	surrogate, err := s.surrogate, s.err(v)
	if surrogate.Shape == Peak && surrogate.Slopes[v] > 0 && surrogate.Height(v, err) > level || surrogate.Caps != nil && err > surrogate.Caps[v] {
		s.expand(v)
	}
}
