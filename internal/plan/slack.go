package plan

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/portfolio"
)

// WithinSlack minimises the worst error among the clusterings whose total error is at most 1 + slack times the least
// that it finds. That is one point of the curve.
func (c *Call) WithinSlack(ctx context.Context, slack float64) Outcome {
	k := c.findEnds(ctx, true)
	if len(k.frontier.Points) == 0 {
		return k.minimax
	}
	if k.enumerate(ctx) {
		k.bound = max(k.bound, k.worstWithin(slack))
	}
	for multiple := range doublings(ctx, c.settings.Timed) {
		if c.problem.Meets(k.worstWithin(slack), k.bound) {
			break
		}
		work := k.tracer.share(multiple * traceShare)
		k.narrow(ctx, slack, work)
		k.refuteBelow(ctx, slack, work)
	}
	return k.outcome(k.frontier.Within(slack))
}

func (k *curve) worstWithin(slack float64) float64 {
	return k.frontier.Points[k.frontier.Within(slack)].Worst
}

// Each trace divides one step of the last into slackLevels, so that together they tell a hundred levels apart.
const (
	slackTraces = 3
	slackLevels = 6
)

// narrow traces the curve ever more finely below the best point within the slack, and then searches just below it.
func (k *curve) narrow(ctx context.Context, slack float64, work int64) {
	for range slackTraces {
		i := k.frontier.Within(slack)
		low, high := k.frontier.Points[max(0, i-1)].Worst, k.frontier.Points[i].Worst
		k.trace(ctx, k.distinct(floats.Span(make([]float64, slackLevels), low, high)), work)
		k.reportAndPrune(slack)
	}
	k.search(ctx, k.call.problem.JustBelow(k.worstWithin(slack)), work)
	k.reportAndPrune(slack)
}

var slackLabel = portfolio.Label{Name: "capped search", Phase: "search"}

// reportAndPrune reports the best point within the slack. It keeps only the points next to that one, and the two ends.
func (k *curve) reportAndPrune(slack float64) {
	k.call.report(slackLabel, k.worstWithin(slack), k.bound)
	points := k.frontier.Points
	i, last := k.frontier.Within(slack), len(points)-1
	points = slices.Delete(points, min(i+slackLevels, last), last)
	if i-slackLevels > 1 {
		points = slices.Delete(points, 1, i-slackLevels)
	}
	k.frontier.Points = points
}

// refuteBelow raises the bound to the value, if every lower worst error is proven to cost more than the slack.
func (k *curve) refuteBelow(ctx context.Context, slack float64, work int64) {
	if k.frontier.Within(slack) == 0 { // no clustering below it is known, and the branch and cut needs one
		return
	}
	worst := k.worstWithin(slack)
	s := k.solverAt(k.call.problem.JustBelow(worst))
	if !s.incumbent.Feasible() || !s.w.CanProve(work) {
		return
	}
	s.once(ctx, s.w.QuickProof(work))
	k.frontier.Submit(s.incumbent.Best)
	const roundingError = 1e-9
	if s.incumbent.Bound > (1+slack)*k.frontier.Last().Total*(1+roundingError) {
		k.bound = max(k.bound, worst)
	}
}
