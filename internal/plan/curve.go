package plan

import (
	"context"
	"math"
	"slices"

	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
)

const (
	// traces is the number of walks along the curve. The second starts each level from the points of the first.
	traces = 2
	// leastLevels are traced however few points are wanted, as each level needs a start that is near.
	leastLevels = 12
	// mostLevels are no further apart than the luck of the searches.
	mostLevels = 200
	// keptPerLevel points are kept from one trace to the next. Each holds a clustering, so they take memory.
	keptPerLevel = 2
)

// Tradeoff returns at most so many outcomes of minimax, from the least total error to the least worst error.
// If the caps are not met, there is one.
func (c *Call) Tradeoff(ctx context.Context, points int) (outcomes []Outcome) {
	k := c.findEnds(ctx, false)
	if len(k.frontier.Points) == 0 {
		return []Outcome{k.minimax}
	}
	if !k.enumerate(ctx) {
		k.fill(ctx, min(max(points, leastLevels), mostLevels))
	}
	k.frontier.Thin(points)
	for i := range slices.Backward(k.frontier.Points) {
		outcomes = append(outcomes, k.outcome(i))
	}
	return outcomes
}

// curve looks for the clusterings that no other beats on both the worst error and the total error.
// A level is a worst error, under which the total is minimised.
type curve struct {
	call     *Call
	frontier portfolio.Frontier
	// minimax is the outcome of the plain call.
	minimax Outcome
	// bound holds for the worst error: of all clusterings, or later of those within a slack.
	bound float64
	// single is set if one clustering is proven best on both counts.
	single bool
	// tracer runs the traces, and lends its searchers to the solvers of single levels.
	tracer *solver
}

// findEnds minimises the total, and then the worst error. The frontier has no points if the caps are not met.
// With hasSlack, the value of minimax may be too costly to be the result, so that of the least total is reported.
func (c *Call) findEnds(ctx context.Context, hasSlack bool) *curve {
	p := c.problem
	k := &curve{call: c, frontier: portfolio.Frontier{Problem: p}}
	first, stop := c.shareOfTime(ctx, minorTime)
	defer stop()
	total := c.subcall(p.With(objective.PlainTotal(p.N(), p.Objective.Caps))).clusterWith(first, (*solver).lowerValue)
	k.frontier.Submit(total.Solution)

	worst := c.subcall(p)
	worst.report = func(by portfolio.Label, value, bound float64) {
		if hasSlack && len(k.frontier.Points) > 0 {
			value = k.frontier.Last().Worst
		}
		c.report(by, value, bound)
	}
	second, stop := c.shareOfTime(ctx, halfTime)
	defer stop()
	k.minimax = worst.Cluster(second)
	k.minimax.Infeasible = k.minimax.Infeasible || total.Infeasible
	k.frontier.Submit(k.minimax.Solution)

	k.bound = k.minimax.Bound
	totalIsProven := total.Optimal || total.Bound >= total.Value
	k.single = len(k.frontier.Points) == 1 && totalIsProven && k.minimax.Optimal
	k.tracer = c.newSolver(p, k.minimax.Solution)
	return k
}

func (k *curve) outcome(point int) Outcome {
	found := NewOutcome(k.call.problem, slices.Clone(k.frontier.Points[point].Labels), k.bound)
	found.LeastTotal = min(k.frontier.Last().Total, found.Solution.Total())
	return found
}

// solverAt returns a solver for the total under a level. It starts from the best point there, and its Base is the
// next point above.
func (k *curve) solverAt(level float64) *solver {
	p, points := k.call.problem, k.frontier.Points
	caps, _ := p.CapsAt(level)
	i := max(0, k.frontier.Under(level))
	s := k.tracer.forObjective(objective.PlainTotal(p.N(), caps), points[i].Solution)
	s.w.Base = points[min(i+1, len(points)-1)].Solution
	return s
}

// enumerate finds every point of a tiny problem, each as the least total below the worst error of the last.
// It reports whether it found them all.
func (k *curve) enumerate(ctx context.Context) bool {
	p, f := k.call.problem, &k.frontier
	if !k.call.enumerable(p.N()) {
		return false
	}
	for level := math.Inf(1); level >= f.Points[0].Worst; {
		s := k.solverAt(level)
		finished := false
		s.once(ctx, s.w.Enumeration(k.call.enumerationWork(p.N()), func() { finished = true }))
		if !finished {
			return false
		}
		f.Submit(s.incumbent.Best)
		point := f.Under(level)
		if point == 0 {
			break
		}
		level = p.JustBelow(f.Points[point].Worst)
		if f.Under(level) == point { // past twelve digits, the next level cannot be told from this one
			return false
		}
	}
	return p.Meets(f.Points[0].Worst, k.bound)
}

// fill finds the points between the ends. A timed call goes on to search each level alone, ever longer.
func (k *curve) fill(ctx context.Context, levels int) {
	work := k.tracer.share(traceShare)
	for range traces {
		k.traceEvenly(ctx, levels, work)
	}
	if !k.call.settings.Timed || k.single {
		return
	}
	for multiple := range doublings(ctx, true) {
		k.traceEvenly(ctx, levels, scale(work, multiple))
		spread := k.distinct(k.frontier.Levels(levels))
		for _, level := range spread {
			k.search(ctx, level, scale(work, multiple/float64(len(spread))))
		}
	}
}

// traceEvenly traces so many levels, spread evenly along the curve.
func (k *curve) traceEvenly(ctx context.Context, count int, work int64) {
	levels := k.distinct(k.frontier.Levels(count))
	k.trace(ctx, levels, work)
	k.frontier.Thin(keptPerLevel * max(len(levels), leastLevels))
}

func (k *curve) trace(ctx context.Context, levels []float64, work int64) {
	k.tracer.once(ctx, k.tracer.w.Trace(&k.frontier, levels, work))
}

// search gives one level all the searches for a total within caps.
func (k *curve) search(ctx context.Context, level float64, work int64) {
	s := k.solverAt(level)
	s.search(ctx, work, longPatience)
	k.frontier.Submit(s.incumbent.Best)
}

// distinct rounds ascending levels down to worst errors that a clustering can have, and leaves out repeats.
func (k *curve) distinct(levels []float64) []float64 {
	for i := range levels {
		levels[i] = k.call.problem.RoundDown(levels[i])
	}
	return slices.Compact(levels)
}
