package engine

import (
	"context"
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/fault"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// Tradeoff returns at most so many results, from the least total error to the least worst error, none of
// which beats another on both. The objective must be minimax, whose vertex weights the total leaves out.
// If the tolerances are not met, there is one result. If ctx ends first, it returns the results so far
// together with the context's error.
func Tradeoff(ctx context.Context, g *graph.Graph, points int, opts Options) (results []*Result, err error) {
	defer fault.Recover(&err)
	r, err := newRun(g, opts)
	switch {
	case err != nil:
		return nil, err
	case points < 2:
		return nil, fault.Invalid("n_points must be at least 2, got %d", points)
	case opts.Slack != nil:
		return nil, fault.Invalid("tradeoff has a point for every slack, so it takes none")
	}
	if err := r.checkTradeoff("tradeoff"); err != nil {
		return nil, err
	}
	limited, stop := r.limit(ctx)
	defer stop()
	c := newCurve(r)
	if c.findEnds(limited); len(c.Points) == 0 {
		return []*Result{r.pricedResult(c.peak)}, ctx.Err()
	}
	c.fill(limited, min(points, param.MostCurvePoints))
	c.Thin(points)
	for i := len(c.Points) - 1; i > 0; i-- {
		silent := *r
		silent.history, silent.opts.Progress = nil, nil
		results = append(results, silent.pricedResult(c.outcome(i)))
	}
	return append(results, r.pricedResult(c.outcome(0))), ctx.Err()
}

func (r *run) checkTradeoff(name string) error {
	switch {
	case r.Objective.Kind != objective.Minimax:
		return fault.Invalid(`%s trades the worst error against the total, so it needs objective="minimax"`, name)
	case r.opts.Method != Auto:
		return fault.Invalid(`%s needs a search; use method="auto"`, name)
	default:
		return nil
	}
}

// curve traces the frontier between the two objectives.
type curve struct {
	portfolio.Frontier
	run *run
	// peak is the outcome of minimax, with the bound and the statistics so far.
	peak outcome
	// levels is what the plans for the levels share.
	levels *plan
	// closed is set if one clustering is proven best on both counts.
	closed bool
}

func newCurve(r *run) *curve { return &curve{Frontier: portfolio.Frontier{Problem: r.Problem}, run: r} }

// findEnds makes the two plain runs. Without points, the tolerances are not met.
func (c *curve) findEnds(ctx context.Context) {
	r := c.run
	limited, stop := r.settings().Share(ctx, param.TotalEndTimeShare)
	defer stop()
	total := r.silent(objective.PlainTotal(r.N(), r.Objective.Caps))
	total.budgets.ValueOnly = true // the curve reports no bound on a total
	least := total.auto(limited)
	c.Submit(r.Evaluate(least.labels))

	peak := *r
	peak.forward = func(by portfolio.Label, value, bound float64) {
		if r.opts.Slack != nil && len(c.Points) > 0 { // its own value may cost too much
			value = c.Last().Worst
		}
		r.report(by, value, min(bound, value))
	}
	limited, stop = r.settings().Share(ctx, param.WorstEndTimeShare)
	defer stop()
	c.peak = peak.auto(limited)
	c.peak.stats.Add(least.stats)
	c.peak.infeasible = c.peak.infeasible || least.infeasible
	end := r.Evaluate(c.peak.labels)
	if c.Submit(end); c.peak.optimal {
		c.peak.bound = r.Objective.Worst(end.Errors)
	}
	c.closed = len(c.Points) == 1 && least.optimal && c.peak.optimal
	c.levels = newPlan(portfolio.NewIncumbent(r.Problem, end), r.settings(), r.budgets)
	c.levels.Effort = r.budgets.Effort.For(r.Size())
}

func (c *curve) outcome(i int) outcome {
	found := outcome{labels: slices.Clone(c.Points[i].Labels), bound: c.peak.bound, leastTotal: c.Last().Total}
	found.stats.Add(c.peak.stats)
	found.stats.Add(c.levels.scheduler.Stats)
	return found
}

// planAt returns a plan for the total under a level, which starts from the best point there. Its Base is the next point above.
func (c *curve) planAt(level float64) *plan {
	caps, _ := c.CapsAt(level)
	i, p := max(0, c.Under(level)), *c.levels
	c.levels.Best = c.Points[i].Solution
	p.Workspace = c.levels.With(objective.PlainTotal(c.N(), caps))
	p.Base = c.Points[min(i+1, len(c.Points)-1)].Solution
	return &p
}

// enumerate finds every point of a tiny problem, each as the least total below the worst error of the last. It reports whether it could.
func (c *curve) enumerate(ctx context.Context) (done bool) {
	for level := math.Inf(1); level >= c.Points[0].Worst; level = c.JustBelow(c.Points[c.Under(level)].Worst) {
		p := c.planAt(level)
		if p.once(ctx, nil, p.Enumeration(enumerationWork(c.N()), &done)); !done {
			return false
		}
		c.Submit(p.Best)
		at := c.Under(level)
		if at == 0 {
			break
		}
		if c.Under(c.JustBelow(c.Points[at].Worst)) == at { // past twelve digits, the next level cannot be told from this one
			return false
		}
	}
	return c.Meets(c.Points[0].Worst, c.peak.bound)
}

// search gives one level all the searches for a total within caps.
func (c *curve) search(ctx context.Context, level float64, work int64) {
	p := c.planAt(level)
	p.search(ctx, work, param.SearchPatience)
	c.Submit(p.Best)
}

// spread returns levels that are spread evenly along the curve, however few points are wanted.
func (c *curve) spread(points int) []float64 {
	return c.distinct(c.Levels(max(points, param.LeastCurveLevels)))
}

// distinct rounds ascending levels down to worst errors that a clustering can have, and leaves out repeats.
func (c *curve) distinct(levels []float64) []float64 {
	for i := range levels {
		levels[i] = c.RoundDown(levels[i])
	}
	return slices.Compact(levels)
}

func (c *curve) trace(ctx context.Context, levels []float64, work int64) {
	c.levels.once(ctx, nil, c.levels.Trace(&c.Frontier, levels, work))
	c.Thin(param.KeptPerLevel * max(len(levels), param.LeastCurveLevels))
}

// fill finds the points between the ends. A timed run goes on to search each level alone, ever longer.
func (c *curve) fill(ctx context.Context, points int) {
	if c.enumerate(ctx) {
		return
	}
	work := c.levels.share(param.TraceShare)
	for pass := 1; !effort.Ended(ctx) && (pass <= param.Traces || c.levels.Timed && !c.closed); pass++ {
		if c.trace(ctx, c.spread(points), work); pass > param.Traces {
			levels := c.spread(points)
			for _, level := range levels {
				c.search(ctx, level, max(1, work/int64(len(levels))))
			}
			work = min(2*work, portfolio.Unlimited/4)
		}
	}
}
