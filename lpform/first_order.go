package lpform

import (
	"context"

	"github.com/localcc/localcc/objective"
)

const (
	// handoverGap is the gap at which CLP takes over for an exact solve.
	handoverGap = 1e-4
	// mostIterations ends a first-order phase that has stalled. CLP then takes over.
	mostIterations = 200_000
	// standInIterations on the l2 norm find a first set of rows for a user's function, which has no projection.
	standInIterations = 500

	// shortestEpoch is the fewest iterations of an epoch. At first the rows change too fast for more.
	shortestEpoch = 20
	// The least and the greatest length of an epoch each grow by one for so many iterations done.
	shortestEpochGrowth = 20
	longestEpochGrowth  = 10
	// epochWorkPerClosure limits the least length of an epoch: by then, closures are only a third of the work.
	epochWorkPerClosure = 2

	// A row or tangent is added if it is violated by the gap over gapDivisor. Finer ones do not last.
	gapDivisor = 10
	// largestGap stands in for any larger gap in that rule.
	largestGap = 0.1
	// idleSlack is the slack above which a row without a multiplier is dropped.
	idleSlack = 0.05
)

// firstOrder runs epochs of PDHG on the rows found so far. After each epoch it
// certifies a bound, drops idle rows, and lets a closure find a metric and new rows.
func (s *solver) firstOrder(ctx context.Context) {
	m, o := s.m, s.m.o
	iterations := mostIterations
	standIn := o.Kind == objective.Convex
	if standIn {
		o = objective.New(objective.Spec{Kind: objective.Norm, P: 2}, o.Weights)
		iterations = standInIterations
	}
	s.startAt(ctx, 0.5)
	m.p, _ = o.Tangent(s.best.Errors)
	f := newPDHG(m, o, s.closure.team)
	for done := 0; s.gap() > max(s.opts.Tol, handoverGap) && done < iterations && !s.stopped(ctx); {
		worthAClosure := int(epochWorkPerClosure * s.closureWork / f.work())
		least := min(shortestEpoch+done/shortestEpochGrowth, max(shortestEpoch, worthAClosure))
		done += f.epoch(ctx, least, least+done/longestEpochGrowth)
		if !standIn {
			s.certify()
		}
		m.dropRows(idleSlack)
		s.measure(ctx, separation{level: s.level(), violation: min(s.gap(), largestGap) / gapDivisor})
		if !standIn {
			// The metric is worse than the point by what the point gains from violating rows.
			f.balance((o.Value(s.closure.errs) - m.value()) / (s.best.Value - s.best.LowerBound))
		}
	}
}
