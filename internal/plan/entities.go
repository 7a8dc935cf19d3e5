package plan

import (
	"context"
	"slices"

	"github.com/localcc/localcc/internal/base/memory"
	"github.com/localcc/localcc/internal/problem"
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
	cs := c.split(c.startAt(ctx, c.togetherOrApart()))
	cs.passIndependently(ctx, (*solver).solveRecords)
	cs.useTimeLeft(ctx, (*solver).lowerSum)
	found := EntityOutcome{Outcome: cs.outcome()}
	found.Components, found.Statuses = cs.decomposition.Statuses()
	return found
}

// togetherOrApart makes each component one cluster, as far as the rules allow, or takes it apart if that has less
// error. Most components of records then have no errors, and need no turn.
func (c *Call) togetherOrApart() problem.Solution {
	p, g := c.problem, c.problem.Graph
	labels := g.Components(nil).Of
	p.Rules.Repair(labels)
	together, finest := p.Evaluate(labels), p.FinestSolution()
	// The finest clusters lie within the others, so each of those can be kept or taken apart by itself.
	type cluster struct {
		excess float64 // its error, less that of its finest clusters
		first  int32
	}
	clusters := memory.Make[cluster](p.N())
	for v, c := range slices.Backward(labels) {
		clusters[c].excess += together.Errors[v] - finest.Errors[v]
		clusters[c].first = int32(v)
	}
	for v, c := range labels {
		labels[v] = clusters[c].first
		if clusters[c].excess > 0 {
			labels[v] = p.Rules.FirstOfBlock(int32(v))
			together.Errors[v] = finest.Errors[v]
		}
	}
	return together
}

// enumeratedAtOnce vertices have so few partitions that a descent first would take longer than trying them all.
const enumeratedAtOnce = 9

// solveRecords is all the steps for one component, in one turn.
func (s *solver) solveRecords(ctx context.Context) {
	in := s.incumbent
	if s.problem.N() > enumeratedAtOnce {
		s.onceInAnyCase(ctx, s.w.Descent(s.call.amounts.descent))
	}
	if s.call.settings.Fast {
		s.w.Work = s.call.amounts.leastTurn.For(s.problem.Size())
		s.improveFast(ctx)
		return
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
