package plan

import (
	"context"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/subsolver"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
)

// solveFast is the recipe of the fast effort. It returns a solver for the whole problem, from which the standard effort
// goes on. Under a time limit it does the same work as without, and may use all of the time, so that the standard
// effort is never worse than the fast one. It starts from labels unless they are nil.
func (c *Call) solveFast(ctx context.Context, labels []int32, a amounts) *solver {
	untimed := *c
	untimed.amounts = a
	untimed.settings.Timed = false
	s := untimed.start(ctx, labels)
	if s.isFragmentedMinimax(ctx) {
		s.improveComponentsFast(ctx)
	} else {
		s.improveFast(ctx)
	}

	next := c.solverIn(s.w)
	next.history = s.history
	next.w.Settings = c.settings
	next.w.Work = c.turnWork()
	return next
}

// isFragmentedMinimax reports whether the problem is minimax on a huge sparse graph without a giant component. Few of
// its components need a search, so a split saves most of the time and memory that a search on the whole would take.
func (s *solver) isFragmentedMinimax(ctx context.Context) bool {
	p := s.problem
	splittable := p.Objective.Kind == objective.Minimax && p.Decomposable() && s.incumbent.Feasible()
	hugeAndSparse := s.w.Exceeds(subsolver.HugeSize) && !p.Graph.Dense()
	if !splittable || !hugeAndSparse || !s.call.uses(fastSplit) || !s.call.hasTimeToSplit(ctx) {
		return false
	}
	return 2*p.Graph.Components(nil).LargestSize() <= p.N()
}

// improveComponentsFast takes the components worst first, and skips each that is no worse than those already done.
func (s *solver) improveComponentsFast(ctx context.Context) {
	cs := s.call.subcall(s.problem).split(s)
	cs.pass(ctx, cs.list(cs.improvable), pass{step: (*solver).improveFast, sharing: worstFirst})
	submit := func() {
		s.incumbent.Raise(cs.status().Bound)
		s.incumbent.Submit(s.w.Evaluate(cs.decomposition.Labels))
	}
	label := portfolio.Label{Name: fastSplit, Phase: "search"}
	s.onceInAnyCase(ctx, portfolio.Once(label, 0, func(*effort.Budget) func() { return submit }))
	if effort.Ended(ctx) { // some components may have had no turn
		s.onceInAnyCase(ctx, s.w.Extremes())
	}
}

// improveFast is the step of the fast effort.
func (s *solver) improveFast(ctx context.Context) {
	in := s.incumbent
	s.enumerate(ctx)
	s.boundByQuotas(ctx)
	s.onceUnlessSolved(ctx, s.w.ClusterSizes())
	if !in.Feasible() && !in.Infeasible {
		work := s.w.Work
		s.w.Work = s.share(fastCapsShare)
		s.meetCaps(ctx)
		s.w.Work = work
	}
	switch {
	case in.Solved():
	case !in.Feasible():
		s.onceInAnyCase(ctx, s.w.Extremes())
	case s.problem.Objective.Kind == objective.Minimax:
		s.lowerWorstErrorFast(ctx)
	default:
		s.lowerSumFast(ctx)
	}
}

// roughShare is the relative precision of the bisection for the lowest level that the hubs can reach. It is near
// enough, and halves the steps for a huge hub.
const roughShare = 0.01

func (s *solver) lowerWorstErrorFast(ctx context.Context) {
	in, peak := s.incumbent, s.w.WorstError()
	in.CountWorst(true)
	s.once(ctx, peak.HubClusters(roughShare), peak.QuickBoundsFor(s.w.Work))
	s.onceInAnyCase(ctx, s.w.Extremes()) // only now, as one cluster would be a poor start for the hubs
	s.run(ctx, portfolio.Stage{Work: s.w.Work, Done: in.Solved}, peak.Search())
	in.CountWorst(false)
	s.once(ctx, s.w.NewPolish().RestoreBase())
}

func (s *solver) lowerSumFast(ctx context.Context) {
	if s.hasHub() {
		s.borrowFromMinimax(ctx, (*solver).lowerWorstErrorFast)
	}
	if !s.isUncappedTotal() || effort.Ended(ctx) { // a finished descent on the total is no worse than the extremes
		s.onceInAnyCase(ctx, s.w.Extremes())
	}
	if s.w.Exceeds(subsolver.LargeSize) {
		s.onceUnlessSolved(ctx, s.w.Matching())
	} else {
		s.packQuickly(ctx)
	}
	s.searchQuickly(ctx, s.w.Work, longPatience)
}
