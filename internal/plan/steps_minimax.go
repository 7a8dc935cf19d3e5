package plan

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/subsolver"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
)

// The steps of minimax need a clustering within the caps.

// coverHubs makes the fast start.
func (s *solver) coverHubs(ctx context.Context) {
	s.incumbent.CountWorst(true)
	s.onceUnlessSolved(ctx, s.w.WorstError().HubClusters(0))
}

// boundWorstError tries the quick bounds.
func (s *solver) boundWorstError(ctx context.Context) {
	s.onceUnlessSolved(ctx, s.forMinorTime(s.w.WorstError().QuickBounds()))
	s.secureFactor(ctx)
}

// coverHubsAndBound is both of those, side by side.
func (s *solver) coverHubsAndBound(ctx context.Context) {
	s.incumbent.CountWorst(true)
	peak := s.w.WorstError()
	s.onceUnlessSolved(ctx, peak.HubClusters(0), s.forMinorTime(peak.QuickBounds()))
	s.secureFactor(ctx)
}

// secureFactor makes sure of the approximation factor. On a thin graph backtracking may give a proof instead.
func (s *solver) secureFactor(ctx context.Context) {
	s.onceUnlessSolved(ctx, s.w.Backtracking())
	s.once(ctx, s.w.FactorThree(func() { s.history.withinFactor = true }))
}

// lowerWorstError searches for a lower worst error while the branch and bound raises its bound. It has no use for the
// paper's LP, whose bound the trees always beat.
func (s *solver) lowerWorstError(ctx context.Context) {
	if s.untilDeadline {
		s.boundByMean(ctx)
	}
	s.lowerWorstErrorFor(ctx, s.mainShare(1))
	s.boundByMean(ctx)
}

// boundByMean uses that the worst error is at least the mean, which a bound on the total bounds. That is weak unless
// all vertices are alike, so it is tried only if the mean error of the start is above the bound so far.
func (s *solver) boundByMean(ctx context.Context) {
	o, in := s.problem.Objective, s.incumbent
	if in.Solved() || s.history.packed || !s.call.uses(subsolver.MeanErrorName) {
		return
	}
	halves := make([]float64, len(o.Weights)) // of the total over the vertices that count
	reciprocals := 0.0
	for v, weight := range o.Weights {
		if weight > 0 {
			halves[v] = 0.5
			reciprocals += 1 / weight
		}
	}
	const roundingError = 1e-9
	factor := 2 / reciprocals * (1 - roundingError) // under a worst error w, no error is above w / weight
	mayRaise := factor*floats.Dot(halves, s.w.Base.Errors) > in.Target()
	if !mayRaise {
		return
	}
	s.history.packed = true
	limited, stop := s.call.shareOfTime(ctx, minorTime)
	defer stop()
	sum := &objective.Objective{Spec: objective.Spec{Kind: objective.Total}, Weights: halves}
	total := s.forObjective(sum, s.w.Base)
	if s.untilDeadline {
		total.w.Work = int64(min(effort.TimeLeft(limited), portfolio.Unlimited))
	}
	total.boundTotal(limited, s.w.Packing)
	s.onceInAnyCase(ctx, s.w.MeanError(factor*total.incumbent.Bound))
}

// boundTotal is lowerSum without the searches. The second core makes another packing, for the worst error itself.
func (s *solver) boundTotal(ctx context.Context, otherPacking func(work int64, keep bool) portfolio.Subsolver) {
	defer s.w.CloseTree()
	work := max(s.w.Work, s.call.amounts.packing.For(s.problem.Size()))
	proofWork := s.proofWork()
	proves := s.w.CanProve(proofWork)
	s.onceUnlessSolved(ctx, s.w.Packing(work, proves), otherPacking(work, false))
	if proves {
		s.run(ctx, s.untilSolved(proofWork/portfolio.Cores, longPatience), s.w.Proof(nil)...)
	}
}

func (s *solver) lowerWorstErrorFor(ctx context.Context, work int64) {
	s.incumbent.CountWorst(true)
	if s.problem.Counted() {
		s.lowerWorstErrorCounted(ctx, work)
		return
	}
	if s.minimax == nil {
		peak := s.w.WorstError()
		s.minimax = []portfolio.Subsolver{peak.BranchAndBound(), peak.Search()}
	}
	s.run(ctx, s.untilSolved(work, longPatience), s.minimax...)
}

// polish lowers the total error, and keeps the worst error within that of the whole.
func (s *solver) polish(ctx context.Context) {
	in := s.incumbent
	in.CountWorst(false)
	s.minimax = nil // frees the trees
	s.enumerate(ctx)
	if s.history.leastTotalAt >= in.Elsewhere || effort.Ended(ctx) {
		return
	}
	s.polishUnderCap(ctx)
}

const (
	// shortPolishWork, for each unit of size, pays for only a few rounds, each of which takes seconds.
	shortPolishWork = 150
	// leastPolishGain is the share of the total that such a round must stand to gain.
	leastPolishGain = 1e-3
)

func (s *solver) polishUnderCap(ctx context.Context) {
	polish := s.w.NewPolish()
	s.once(ctx, polish.RestoreBase())
	enough := 0.0
	stage := func(share float64) portfolio.Stage {
		done := func() bool { return s.incumbent.Score.ErrorSum <= enough }
		return portfolio.Stage{Work: s.share(share), Patience: s.patience(polishPatience), Done: done}
	}
	if s.w.Work >= shortPolishWork*s.problem.Size() {
		s.run(ctx, stage(multipliersShare), polish.ByMultipliers())
	} else {
		enough = floats.Sum(s.w.Base.Errors) * (1 + leastPolishGain)
	}
	s.run(ctx, stage(1-multipliersShare), polish.ByIterations())
}
