package engine

import (
	"context"
	"math"
	"slices"

	"github.com/localcc/localcc/bound"
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/search"
)

// minimiseSum handles every objective but minimax: a search, the bounds, and
// more search if those leave a gap.
func (c *contest) minimiseSum(ctx context.Context) {
	improve := func(ctx context.Context, work int64) {
		c.walk(ctx, "search", c.goal, graph.Singletons(c.g.N()), work, c.proven)
	}
	if c.o.Kind == objective.Total && c.o.Caps == nil {
		improve = c.newAnnealing().run
	}
	first, stop := c.share(ctx, 0.5)
	defer stop()
	if c.o.Kind != objective.Total {
		c.startFromMinimax(first)
	}
	improve(first, c.standard()/4)
	bounding, stop := c.share(ctx, 0.3)
	defer stop()
	c.pack(bounding)
	if !c.proven() {
		c.relaxForBound(bounding, 1)
	}
	for work := c.standard(); !c.proven() && ctx.Err() == nil; work = min(2*work, unlimited/4) {
		improve(ctx, work)
		if c.enumerate(ctx, work); !c.timed {
			return
		}
	}
}

// startFromMinimax offers a clustering with a low worst error, and that error's
// bound, which holds for every norm.
func (c *contest) startFromMinimax(ctx context.Context) {
	peak := *c
	peak.o = &objective.Objective{Weights: c.o.Weights, Caps: c.o.Caps}
	peak.best, peak.bound, peak.announce = entry{}, 0, func(string, float64, float64) {}
	peak.offer("start", c.best)
	half, stop := c.share(ctx, 0.5)
	defer stop()
	peak.newPeakRace(half).run(half, c.standard()/4)
	c.offer("search", peak.best)
	if c.o.Kind != objective.Convex {
		c.raise("bound", peak.bound)
	}
}

// enumerate tries every partition of a small graph, for as long as the work lasts.
func (c *contest) enumerate(ctx context.Context, work int64) {
	if c.g.N() > bound.MaxExhaustive || c.proven() {
		return
	}
	vertices, labels := graph.Singletons(c.g.N()), slices.Clone(c.best.labels)
	_, done := new(bound.Exhaustive).Solve(c.g, c.o, vertices, labels, math.Inf(-1), effort.New(ctx, work))
	if c.offer("search", recount(c.g, labels)); done {
		c.raise("bound", c.value)
	}
}

// goal is what the walkers minimise for the objective, near the best clustering.
func (c *contest) goal() *search.Goal {
	o, errs := c.o, c.best.errs
	goal := &search.Goal{Shape: search.Flat, Slopes: o.Weights, Caps: o.Caps}
	switch o.Kind {
	case objective.Norm:
		goal.Shape, goal.P, goal.Level = search.Power, o.P, o.Worst(errs)
	case objective.TopK: // K * level + the parts above it is at least the value, and equal here
		goal.Shape, goal.Level = search.Hinge, o.Threshold(errs)
	case objective.Convex: // a parabola with the function's slope at each vertex
		slopes, _ := o.Tangent(errs)
		mean, steepest := max(c.total/float64(len(errs)), math.SmallestNonzeroFloat64), slices.Max(slopes)
		for v, slope := range slopes {
			if steepest > 0 {
				slope = (slope + steepest/100) / steepest
			}
			slopes[v] = math.Sqrt(o.Weights[v] * slope * mean / (errs[v] + mean/4))
			goal.Level = max(goal.Level, slopes[v]*errs[v])
		}
		goal.Shape, goal.P, goal.Slopes = search.Power, 2, slopes
	default:
	}
	return goal.Prepare(c.g)
}

// walk improves the best clustering with the walkers, by sweeps over some
// vertices and by episodes in turn.
func (c *contest) walk(ctx context.Context, phase string, goalNow func() *search.Goal, swept []int32, work int64, done func() bool) {
	found := make([]entry, c.lanes())
	for round := 0; work > 0 && ctx.Err() == nil && !done(); round++ {
		goal, quantum := goalNow(), min(max(work, c.quantum()), c.quantum()*int64(2+min(round/4, 30)))
		c.round(ctx, slices.Repeat([]int64{quantum}, len(found)), func(lane int, budget *effort.Budget) {
			w := c.walker(lane)
			switch w.Start(c.best.labels, budget); {
			case round == 0 && lane == 0:
				w.Sweep(goal, swept, false, budget)
				w.Walk(goal, budget)
			case (round+lane)%2 == 1:
				w.Sweep(goal, swept, true, budget)
			default:
				w.Walk(goal, budget)
			}
			found[lane] = recount(c.g, w.Labels())
		})
		for _, e := range found {
			c.offer(phase, recount(c.g, goal.Recombine(c.best.labels, e.labels, c.best.errs, e.errs)))
			c.offer(phase, e)
		}
		work -= quantum
	}
}
