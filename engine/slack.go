package engine

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// withinSlack looks for the one point of the curve at which the total uses up the slack.
func (r *run) withinSlack(ctx context.Context, slack float64) outcome {
	c := newCurve(r)
	if c.findEnds(ctx); len(c.Points) == 0 {
		return c.peak
	}
	if c.enumerate(ctx) {
		c.peak.bound = c.Points[c.Within(slack)].Worst
	}
	open := func() bool { return !c.Meets(c.Points[c.Within(slack)].Worst, c.peak.bound) && !effort.Ended(ctx) }
	for work := c.levels.share(param.SlackShare); open(); work = min(2*work, portfolio.Unlimited/4) {
		c.narrow(ctx, slack, work)
		if c.refuteBelow(ctx, slack, work); !c.levels.Timed {
			break
		}
	}
	return c.outcome(c.Within(slack))
}

// narrow traces the curve ever more finely, around the best point that is within the slack, and then searches just below that.
func (c *curve) narrow(ctx context.Context, slack float64, work int64) {
	for range param.SlackTraces {
		i := c.Within(slack)
		low, high := c.Points[max(0, i-1)].Worst, c.Points[i].Worst
		levels := c.distinct(floats.Span(make([]float64, param.SlackLevels), low, high))
		c.levels.once(ctx, nil, c.levels.Trace(&c.Frontier, levels, work))
		c.dropFarFrom(slack)
	}
	c.search(ctx, c.JustBelow(c.Points[c.Within(slack)].Worst), work)
	c.dropFarFrom(slack)
}

// dropFarFrom keeps the ends, and the points next to the slack, whose value it reports.
func (c *curve) dropFarFrom(slack float64) {
	i, last := c.Within(slack), len(c.Points)-1
	worst := c.Points[i].Worst
	c.run.report(portfolio.Label{Name: "capped search", Phase: "search"}, worst, min(worst, c.peak.bound))
	c.Points = slices.Delete(c.Points, min(i+param.SlackLevels, last), last)
	c.Points = slices.Delete(c.Points, min(1, i), max(min(1, i), i-param.SlackLevels))
}

// refuteBelow raises the bound to the value, if every lower worst error is proven to cost more than the slack.
func (c *curve) refuteBelow(ctx context.Context, slack float64, work int64) {
	i := c.Within(slack)
	if i == 0 {
		return
	}
	worst := c.Points[i].Worst
	p := c.planAt(c.JustBelow(worst))
	if !p.Feasible() || !p.CanProve(work) {
		return
	}
	p.once(ctx, nil, p.QuickProof(work))
	const roundingError = 1e-9
	if c.Submit(p.Best); p.Bound > (1+slack)*c.Last().Total*(1+roundingError) {
		c.peak.bound = max(c.peak.bound, worst)
	}
}
