package subsolver

import (
	"context"
	"math"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search/penalty"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// WorstError is the peak that minimax lowers.
func (w *Workspace) WorstError() *penalty.Surrogate {
	return (&penalty.Surrogate{Slopes: w.Objective.Weights, Caps: w.Objective.Caps, Target: w.Bound}).Prepare(w.Graph)
}

// WorstExcess is the peak of the errors above their caps.
func (w *Workspace) WorstExcess() *penalty.Surrogate {
	peak := &penalty.Surrogate{Slopes: make([]float64, w.N()), Offsets: make([]float64, w.N())}
	for v, limit := range w.Objective.Caps {
		if !math.IsInf(limit, 1) {
			peak.Slopes[v], peak.Offsets[v] = 1, limit
		}
	}
	return peak.Prepare(w.Graph)
}

// HubClusters is the fast start for a peak: clusters are gathered around the high
// vertices, and then all of them descend at once.
func (w *Workspace) HubClusters(peak *penalty.Surrogate) portfolio.Subsolver {
	var found problem.Solution
	return &portfolio.Once{
		Label: portfolio.Label{Name: "hub clusters", Phase: "search"},
		Work:  []int64{param.QuickWork.For(w.Size())},
		Task: func(_ int, budget *effort.Budget) {
			s := w.searcher(0)
			s.Start(w.Best.Labels, budget)
			s.Cover(peak, budget)
			s.Descend(peak, budget.Renewed(param.GreedyWork.For(w.Size())))
			found = w.Evaluate(s.Labels())
		},
		Submit: func() { w.Submit(found) },
	}
}

// peakSearch lowers a peak. Half of its workers search by multipliers, from ever new starts, and
// the others take the best clustering further by iterated local search.
type peakSearch struct {
	portfolio.Label
	w       *Workspace
	peak    *penalty.Surrogate
	found   []problem.Solution
	workers []peakWorker

	// restart makes every worker load the best clustering.
	restart                    bool
	rounds, lastGain, lastHint int
}

type peakWorker struct {
	// lowest is the least peak that it has found or started from.
	lowest float64
	starts int
}

// PeakSearch lowers WorstError or WorstExcess.
func (w *Workspace) PeakSearch(peak *penalty.Surrogate) portfolio.Subsolver {
	return &peakSearch{
		Label: portfolio.Label{Name: "peak search", Phase: "search"}, w: w, peak: peak, restart: true,
		found: make([]problem.Solution, w.searchers()), workers: make([]peakWorker, w.searchers()),
	}
}

func (p *peakSearch) Plan(int64) []int64 {
	if p.peak.Offsets == nil {
		p.peak.Target = p.w.Bound
	}
	p.restart = p.restart || p.w.Source == branchAndBoundLabel.Name
	return p.w.each(p.w.quantum())
}

func (p *peakSearch) height() float64 { return p.peak.Peak(p.w.Best.Errors) }

func (p *peakSearch) Run(worker int, budget *effort.Budget) {
	if p.found[worker] = (problem.Solution{}); budget.Cancelled() {
		return
	}
	run := p.byIterations
	if worker%2 == 1 {
		run = p.byMultipliers
	}
	if labels := run(worker, budget); labels != nil {
		p.found[worker] = p.w.Evaluate(labels)
		p.workers[worker].lowest = min(p.workers[worker].lowest, p.peak.Peak(p.found[worker].Errors))
	}
}

// byIterations keeps its own clustering until that is stale or beaten. The first worker also tries the incumbent's hints.
func (p *peakSearch) byIterations(worker int, budget *effort.Budget) []int32 {
	w, s := p.w, p.w.searcher(worker)
	stale := s.Stale >= param.StaleIterations
	switch below := p.height() - p.peak.Step(); {
	case p.restart || p.height() < p.workers[worker].lowest:
		s.Start(w.Best.Labels, budget)
		p.workers[worker].lowest = p.height()
	case worker == 0 && w.Hint != nil && (stale || p.rounds-max(p.lastGain, p.lastHint) >= param.HintRounds):
		s.Start(w.Best.Labels, budget)
		s.WarmStart(p.peak, w.Hint, below, budget)
		p.lastHint = p.rounds
	case !stale:
	case worker == 0 && p.rounds%2 == 0 || p.peak.Caps != nil: // the base may break caps that have to be kept
		s.Start(w.Best.Labels, budget)
		s.Perturb(p.peak, below, budget)
	default:
		s.Start(w.Base.Labels, budget)
		s.Perturb(p.peak, below, budget)
	}
	s.Iterate(p.peak, budget)
	return s.Labels()
}

func (p *peakSearch) Synchronize(ctx context.Context) {
	w, before := p.w, p.height()
	for _, s := range p.found {
		if s.Labels == nil {
			continue
		}
		if !effort.Ended(ctx) && (w.Timed || w.Effort >= param.RecombiningPasses*w.Size()) {
			w.Submit(w.Evaluate(p.peak.Recombine(w.Best, s)))
		}
		w.Submit(s)
	}
	if p.height() < before {
		p.lastGain = p.rounds
	}
	if p.lastGain == p.rounds || p.lastHint == p.rounds {
		w.Hint = nil
	}
	p.restart = effort.Ended(ctx) // a worker may then have loaded nothing, or only a part
	p.rounds++
}
