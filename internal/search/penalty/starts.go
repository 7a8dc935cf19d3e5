package penalty

import "github.com/localcc/localcc/internal/base/effort"

// Cover and Descend are the two fast starts for a Peak. Each lowers many vertices at once.

// The fast starts lower the highest startVertices vertices, and one more for every startOneIn in the graph. Going
// further takes longer than the search that follows.
const (
	startVertices = 2000
	startOneIn    = 1000
)

// startTarget is the height that the fast starts aim for. In a large graph, only the highest few vertices are above it.
func (s *IteratedSearch) startTarget() float64 {
	few := startVertices + s.state.n()/startOneIn
	if few < s.state.n() {
		highest := s.listAbove(s.surrogate.Target)
		if len(highest) > few {
			return highest[few].key
		}
	}
	return s.surrogate.Target
}

// Cover gathers a cluster around each vertex above a level, and looks for the lowest level that works by bisection.
// It stops within a step of that level, or within a share of it.
func (s *IteratedSearch) Cover(surrogate *Surrogate, share float64, budget *effort.Budget) {
	s.begin(surrogate, budget)
	lo, hi := s.startTarget(), s.peak()
	for hi-lo > surrogate.Margin(hi, share) && !budget.Out() {
		level := (lo + hi) / 2
		s.journal.acceptance = surrogate.acceptance(hi)
		s.cover(level, leastNoise)
		improved := s.journal.keepIfNoWorse()
		if improved {
			hi = min(hi, s.peak())
		}
		if hi > level {
			lo = level
		}
	}
}

const (
	// greedyFirstSmoothing is a share of the way from the peak down to the target.
	greedyFirstSmoothing = 0.5
	// greedyDecay shrinks the smoothing after each sweep.
	greedyDecay = 0.7
	// greedyReach is in smoothings. A vertex further below the peak costs under a sixteenth as much, and is left out.
	greedyReach = 4
)

// Descend is one greedy descent around all the high vertices, under a penalty that starts very smooth and sharpens.
func (s *IteratedSearch) Descend(surrogate *Surrogate, budget *effort.Budget) {
	s.begin(surrogate, budget)
	target, peak := s.startTarget(), s.peak()
	s.journal.acceptance = surrogate.acceptance(peak)
	smoothing := (peak - target) / surrogate.step * greedyFirstSmoothing
	for smoothing > sharpSmoothing && !budget.Out() {
		s.state.setPenalty(surrogate.penalty(peak, smoothing, peakLeastTotalWeight, hardCapWeight))
		level := max(target, peak-greedyReach*smoothing*surrogate.step)
		for _, high := range s.listAbove(level) {
			s.region.expand(high.vertex)
		}
		s.region.follow(s.journal, surrogate, peak)
		for i := 0; i < len(s.region.vertices) && !budget.Out(); i++ {
			s.mover.place(s.region.vertices[i], 0)
		}
		peak = s.peak()
		smoothing *= greedyDecay
	}
	s.region.clear()
	s.journal.keepIfNoWorse()
}
