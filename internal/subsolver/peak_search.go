package subsolver

import (
	"context"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/portfolio"
)

// peakSearch lowers a peak. The even workers take the best clustering further by iterated local search. The odd ones
// search by multipliers, from ever new starts. Each keeps its own clustering from one round to the next.
type peakSearch struct {
	portfolio.Label
	w       *Workspace
	peak    *Peak
	workers []peakWorker

	// reload makes every worker start the round from the best clustering.
	reload bool
	// lastGain and lastHint are the rounds in which the peak last fell, and in which a hint was last tried.
	rounds, lastGain, lastHint int
}

type peakWorker struct {
	found problem.Solution
	// lowest is the least peak that it has found or started from.
	lowest float64
	starts int
}

// Search lowers the peak by local search.
func (p *Peak) Search() portfolio.Subsolver {
	workers := make([]peakWorker, len(p.w.allSearchers()))
	return &peakSearch{Label: peakSearchLabel, w: p.w, peak: p, workers: workers, reload: true}
}

func (s *peakSearch) Plan(int64) []int64 {
	if s.peak.capsSolver == nil {
		s.peak.surrogate.Target = s.w.Incumbent.Target()
	}
	s.reload = s.reload || s.peak.treeFoundBest
	s.peak.treeFoundBest = false
	return slices.Repeat([]int64{s.w.quantum()}, len(s.workers))
}

func (s *peakSearch) Run(worker int, budget *effort.Budget) {
	state := &s.workers[worker]
	state.found = problem.Solution{}
	if budget.Cancelled() {
		return
	}
	search := s.byIterations
	if worker%2 == 1 {
		search = s.byMultipliers
	}
	labels := search(worker, budget)
	if labels != nil {
		state.found = s.w.Evaluate(labels)
		state.lowest = min(state.lowest, s.peak.surrogate.Peak(state.found.Errors))
	}
}

// A worker that started again any sooner would drop a clustering that is still improving.
const (
	// staleIterations without a gain make a worker start again.
	staleIterations = 50
	// hintRounds without a gain make the first worker try a hint, even if it is not stale.
	hintRounds = 6
)

func (s *peakSearch) byIterations(worker int, budget *effort.Budget) []int32 {
	w, surrogate := s.w, s.peak.surrogate
	iterated := w.iteratedSearch(worker)
	height := s.peak.height()
	stepBelow := height - surrogate.Step()
	stale := iterated.Stale >= staleIterations
	// Only the first worker tries hints, so no other may touch lastHint.
	triesHint := worker == 0 && s.peak.hint != nil && (stale || s.rounds-max(s.lastGain, s.lastHint) >= hintRounds)
	switch {
	case s.reload || height < s.workers[worker].lowest:
		iterated.Start(w.best().Labels, budget)
		s.workers[worker].lowest = height
	case triesHint:
		iterated.Start(w.best().Labels, budget)
		iterated.WarmStart(surrogate, s.peak.hint, stepBelow, budget)
		s.lastHint = s.rounds
	case stale:
		start := w.Base
		if worker == 0 && s.rounds%2 == 0 || surrogate.Caps != nil { // the Base may break caps that have to be kept
			start = w.best()
		}
		iterated.Start(start.Labels, budget)
		iterated.Perturb(surrogate, stepBelow, budget)
	}
	iterated.Iterate(surrogate, budget)
	return iterated.Labels()
}

// recombiningWork, for each unit of size, is the least with which recombining takes under a tenth of the work.
const recombiningWork = 400

func (s *peakSearch) Synchronize(ctx context.Context) {
	w := s.w
	before := s.peak.height()
	affordsRecombining := w.Settings.Timed || w.Work >= recombiningWork*w.size()
	for _, worker := range s.workers {
		switch {
		case worker.found.Labels == nil:
		case affordsRecombining && !effort.Ended(ctx):
			w.submitUnder(s.peak.surrogate, worker.found)
		default:
			w.Incumbent.Submit(worker.found)
		}
	}
	if s.peak.height() < before {
		s.lastGain = s.rounds
	}
	if s.lastGain == s.rounds || s.lastHint == s.rounds {
		s.peak.hint = nil
	}
	s.reload = effort.Ended(ctx) // a worker that was cut short may have loaded only a part of its clustering
	s.rounds++
}
