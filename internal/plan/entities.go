package plan

import (
	"context"

	"github.com/localcc/localcc/internal/search"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/presolve"
)

// EntityOutcome is an Outcome with the number of each record's component, and the status of each component.
type EntityOutcome struct {
	Outcome
	Components []int32
	Statuses   []presolve.Status
}

// Entities clusters records. Without a time limit, the clusters of a component depend on that component alone.
// Updates and Dask rest on that.
func (c *Call) Entities(ctx context.Context) EntityOutcome {
	c.amounts = records
	cs := c.split(c.startFrom(ctx, c.togetherOrApart()))
	cs.passIndependently(ctx, (*solver).solveRecords)
	cs.useTimeLeft(ctx)
	found := EntityOutcome{Outcome: cs.outcome()}
	found.Components, found.Statuses = cs.decomposition.Statuses()
	return found
}

// togetherOrApart makes each component one cluster, as far as the rules allow, or takes it apart if that has less
// error. Most components of records then have no errors, and need no turn.
func (c *Call) togetherOrApart() []int32 {
	p := c.problem
	together := p.Graph.Components(nil).Of
	p.Rules.Repair(together)
	errs := p.Graph.Errors(together)
	return search.Recombine(p.Finest(), together, func(v int32) search.Cost {
		return search.Cost{Penalty: errs[v] - p.Graph.Positive(v)}
	})
}

// enumeratedAtOnce vertices have so few partitions that a descent first would take longer than trying them all.
const enumeratedAtOnce = 6

// solveRecords is all the steps for one component, in one turn.
func (s *solver) solveRecords(ctx context.Context) {
	in := s.incumbent
	if s.problem.N() > enumeratedAtOnce {
		s.onceInAnyCase(ctx, s.w.Descent())
	}
	s.w.Work = max(s.call.amounts.leastTurn.For(s.problem.Size()), s.share(s.contested()))
	s.enumerate(ctx)
	if in.Solved() {
		return
	}
	s.boundByQuotas(ctx)
	if !in.Feasible() && !in.Infeasible {
		s.meetCaps(ctx)
	}
	switch {
	case !in.Feasible():
	case s.problem.Objective.Kind == objective.Minimax:
		s.coverHubsAndBound(ctx)
		s.lowerWorstError(ctx)
		in.Elsewhere = in.Score.Value // the polish keeps this component's own worst error
		s.polish(ctx)
	default:
		s.lowerSumQuickly(ctx)
		s.proveSmallTotal(ctx)
	}
}

// contested is the error as a share of the positive weight. Where it is small, the descent is seldom beaten.
func (s *solver) contested() float64 {
	positive := 0.0
	for v := range int32(s.problem.N()) {
		positive += s.problem.Graph.Positive(v)
	}
	if s.incumbent.Score.ErrorSum >= positive {
		return 1
	}
	return s.incumbent.Score.ErrorSum / positive
}

// Few components are still open after the quick step, and most of those need only a small part of this.
const (
	// smallProofWork is for each unit of size.
	smallProofWork = 30_000
	// mostProvenSize keeps the proof within some hundredths of a second.
	mostProvenSize = 2000
)

func (s *solver) proveSmallTotal(ctx context.Context) {
	if s.problem.Objective.Kind == objective.Total && !s.w.Exceeds(mostProvenSize) {
		s.onceUnlessSolved(ctx, s.w.QuickProof(smallProofWork*s.problem.Size()))
	}
}
