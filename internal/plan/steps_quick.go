package plan

import (
	"context"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
)

// lowerSumQuickly is lowerSum for little work. The search does not share the work with the bounds, as the clusters are
// less accurate with half of it, so the bounds run in stages of their own. A search whose shortest round is more than
// its work is left out.
func (s *solver) lowerSumQuickly(ctx context.Context) {
	if s.problem.Objective.Kind == objective.Total { // its bound needs no clustering, and often spares the search
		s.packQuickly(ctx)
	}
	if s.incumbent.Solved() {
		return
	}
	s.searchQuickly(ctx, s.startQuickly(ctx), firstPatience)
	if s.problem.Objective.Kind != objective.Total {
		s.packQuickly(ctx)
	}
	s.searchQuickly(ctx, s.w.Work, s.searchPatience())
	s.proveQuickly(ctx)
}

// boundQuickly is lowerSumQuickly without the searches, for a total that the multilevel search has already lowered.
func (s *solver) boundQuickly(ctx context.Context) {
	s.packQuickly(ctx)
	s.proveQuickly(ctx)
}

// mostSearchedSize is the size past which searchSumQuickly skips its second search, which would take longer than all
// the rest.
const mostSearchedSize = 80_000

// searchSumQuickly is lowerSumQuickly without the bounds.
func (s *solver) searchSumQuickly(ctx context.Context) {
	s.searchQuickly(ctx, s.startQuickly(ctx), firstPatience)
	if !s.w.Exceeds(mostSearchedSize) {
		s.searchQuickly(ctx, s.w.Work, s.searchPatience())
	}
}

func (s *solver) packQuickly(ctx context.Context) {
	work := s.call.amounts.packing.For(s.problem.Size())
	if s.problem.Objective.Kind == objective.Total {
		s.onceUnlessSolved(ctx, s.w.Matching())
		s.onceUnlessSolved(ctx, s.w.TotalPacking(work))
	} else {
		s.onceUnlessSolved(ctx, s.w.Packing(work, false))
	}
}

func (s *solver) proveQuickly(ctx context.Context) {
	defer s.w.CloseTree()
	if s.w.CanProve(s.w.Work) {
		perCore := s.w.Work / portfolio.Cores // the proof has only one task, which gets the work of all
		s.run(ctx, s.untilSolved(perCore, longPatience), s.w.Proof(nil)...)
	}
	s.onceUnlessSolved(ctx, s.w.Enumeration(s.w.Work, nil))
}

// startQuickly adapts the start, which has a low total, to any other objective. It returns the work for the first
// search after that.
func (s *solver) startQuickly(ctx context.Context) (searchWork int64) {
	switch {
	case s.problem.Objective.Kind == objective.Total:
		return s.share(firstSearchShare)
	case s.isNormWithoutHub():
		work := s.call.amounts.tangent.For(s.problem.Size())
		stage := portfolio.Stage{Work: max(1, work), Optional: true, Done: s.incumbent.Solved}
		s.run(ctx, stage, s.w.TangentMultilevel())
		return 2 * s.share(firstSearchShare)
	default:
		return s.startFromMinimax(ctx)
	}
}

func (s *solver) searchQuickly(ctx context.Context, work int64, patience effort.Scaled) {
	stage := s.untilSolved(work, patience)
	stage.Optional = true
	if s.isUncappedTotal() {
		s.anneal(ctx, stage)
	} else {
		s.run(ctx, stage, s.w.SumSearch())
	}
}

// useTimeLeft lets a timed call that has had its quick pass go on as Cluster does. Under a sum, each open component
// takes the step lower.
func (cs *components) useTimeLeft(ctx context.Context, lower step) {
	c := cs.call
	if !c.settings.Timed {
		return
	}
	quick := c.amounts
	c.amounts = standard
	defer func() { c.amounts = quick }()
	cs.constraintPasses(ctx)
	if c.problem.Objective.Kind == objective.Minimax {
		cs.minimaxPasses(ctx)
	} else {
		cs.sumPasses(ctx, lower)
	}
}
