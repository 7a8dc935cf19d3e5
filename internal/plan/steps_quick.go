package plan

import (
	"context"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/subsolver"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
)

// lowerSumQuickly is lowerSum for little work. The search has all of it, as the clusters are less accurate with half,
// and the bounds follow. A search whose shortest round is more than its work is left out.
func (s *solver) lowerSumQuickly(ctx context.Context) {
	defer s.w.CloseTree()
	packingWork := s.call.amounts.packing.For(s.problem.Size())
	isTotal := s.problem.Objective.Kind == objective.Total
	if isTotal { // its bound needs no clustering, and often spares the search
		s.onceUnlessSolved(ctx, s.w.Matching())
		s.onceUnlessSolved(ctx, s.w.TotalPacking(packingWork))
	}
	if s.incumbent.Solved() {
		return
	}
	s.searchQuickly(ctx, s.startQuickly(ctx), firstPatience)
	if !isTotal {
		s.onceUnlessSolved(ctx, s.w.Packing(packingWork, false))
	}
	s.searchQuickly(ctx, s.w.Work, s.searchPatience())
	if work := s.share(quickProofShare); s.w.CanProve(work) {
		perCore := work / portfolio.Cores // the proof has only one task, which gets the work of all
		s.run(ctx, s.untilSolved(perCore, longPatience), s.w.Proof(nil)...)
	}
	s.onceUnlessSolved(ctx, s.w.Enumeration(s.w.Work, nil))
}

// tangentRoundWork, for each unit of size, is the work of a turn that earns a norm one round of multilevel search.
const tangentRoundWork = 200

// startQuickly moves large parts of clusters, and returns the work for the first search after that.
func (s *solver) startQuickly(ctx context.Context) (searchWork int64) {
	size := s.problem.Size()
	switch {
	case s.isUncappedTotal():
		s.runMultilevel(ctx, s.call.amounts.multilevel.For(size), s.w.Multilevel())
		return s.share(firstSearchShare)
	case s.problem.Objective.Kind == objective.Total:
		return s.share(firstSearchShare)
	case s.isNormWithoutHub():
		earned := s.w.Work / (tangentRoundWork * size) * subsolver.MultilevelWork * size
		s.runMultilevel(ctx, min(earned, s.call.amounts.multilevel.For(size)), s.w.TangentMultilevel())
		return 2 * s.share(firstSearchShare)
	default:
		return s.startFromMinimax(ctx)
	}
}

func (s *solver) runMultilevel(ctx context.Context, work int64, multilevel portfolio.Subsolver) {
	s.run(ctx, portfolio.Stage{Work: max(1, work), Optional: true, Done: s.incumbent.Solved}, multilevel)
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

// useTimeLeft lets a timed call that has had its quick pass go on as Cluster does.
func (cs *components) useTimeLeft(ctx context.Context) {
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
		cs.sumPasses(ctx, (*solver).lowerSum)
	}
}
