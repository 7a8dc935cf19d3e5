package engine

import (
	"context"
	"slices"
	"time"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/internal/memory"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/rounding"
	"github.com/localcc/localcc/search"
)

// auto starts from a clustering with a low total error, solves the tiny
// components exactly, and holds a contest on the rest, the core.
func (r *run) auto(ctx context.Context) outcome {
	whole := r.newContest(r.g, r.o, r.report)
	if whole.start(ctx, r.Init); r.hasTime(ctx) {
		return r.byParts(ctx, whole)
	}
	return outcome{labels: whole.best.labels, bound: whole.bound}
}

// hasTime reports whether a few passes over the graph, which cannot be
// interrupted, would end before ctx does.
func (r *run) hasTime(ctx context.Context) bool {
	deadline, ok := ctx.Deadline()
	return ctx.Err() == nil && (!ok || time.Until(deadline) > 2*r.passes())
}

// factor is the best that is proven for this objective, by a method that auto includes.
func (r *run) factor() float64 {
	if r.o.Kind == objective.Minimax && !r.g.Bipartite() && sameWeights(r.o.Weights) {
		return search.SimilarFactor
	}
	return rounding.KMZFactor
}

func (r *run) newContest(g *graph.Graph, o *objective.Objective, announce func(string, float64, float64)) *contest {
	return &contest{
		g: g, o: o, seed: r.Seed, workers: r.workers(), memory: memory.Limit(r.MemoryLimit),
		timed: r.TimeLimit > 0, announce: announce, bound: o.Value(make([]float64, g.N())),
	}
}

// start offers the user's labels, if any, and a quick clustering with a low total.
func (c *contest) start(ctx context.Context, init []int32) {
	labels := graph.Singletons(c.g.N())
	c.g.Links().Enforce(labels)
	if init != nil {
		given := graph.Compact(init)
		c.g.Links().Enforce(given)
		c.offer("start", recount(c.g, given))
	}
	const takesMilliseconds = 20_000
	if c.size() <= takesMilliseconds { // so that even the shortest time limit gives more than singletons
		ctx = context.WithoutCancel(ctx)
	}
	if ctx.Err() == nil {
		labels = search.NewSummer(c.g, c.summed(), c.seed, 0).Descend(labels, effort.New(ctx, 1e8+150*c.size()))
	}
	c.base = recount(c.g, labels)
	c.offer("start", c.base)
}

// summed returns the vertex weights of the total that starts and breaks ties.
func (c *contest) summed() []float64 {
	if c.o.Kind == objective.Total {
		return c.o.Weights
	}
	return slices.Repeat([]float64{1}, c.g.N())
}

func (r *run) byParts(ctx context.Context, whole *contest) outcome {
	tiny := solveTiny(ctx, whole)
	found := outcome{labels: tiny.labels, bound: tiny.value, infeasible: tiny.infeasible}
	if len(tiny.core) == 0 || ctx.Err() != nil {
		tiny.relax(ctx, tiny.value)
		return found
	}
	join := func(x float64) float64 {
		if len(tiny.core) == whole.g.N() {
			return x
		}
		return whole.o.Join(tiny.value, x)
	}
	core := r.newContest(whole.g.Subgraph(tiny.core), whole.o.Restrict(tiny.core), func(phase string, value, bound float64) {
		r.report(phase, join(value), join(bound))
	})
	core.memory = core.memory.Resolve()
	core.walkers = make([]*search.Walker, core.lanes())
	if whole.o.Kind == objective.Minimax {
		core.bound = tiny.value // there is no gain in going below the tiny components
	}
	restrict := func(labels []int32) entry { return recount(core.g, graph.Compact(graph.Gather(labels, tiny.core))) }
	if core.g == whole.g && !tiny.changed {
		core.base = whole.base
		core.offer("start", whole.best)
	} else {
		core.base = restrict(whole.base.labels)
		core.offer("start", restrict(tiny.labels))
	}
	if core.solve(ctx) && r.labelled() {
		found.guarantee = search.SimilarFactor
	}
	leaders := make([]int32, len(tiny.core))
	for i, c := range core.best.labels {
		leaders[c] = tiny.core[i]
	}
	for i, c := range core.best.labels {
		found.labels[tiny.core[i]] = leaders[c]
	}
	tiny.relax(ctx, join(core.value))
	found.bound, found.infeasible = join(core.bound), found.infeasible || core.infeasible
	return found
}

// solve runs the methods that suit the objective. It reports whether the value
// is known to be within the factor of search.Similar.
func (c *contest) solve(ctx context.Context) (guaranteed bool) {
	if c.excess > 0 {
		if c.meetCaps(ctx); c.excess > 0 {
			return false
		}
	}
	if c.o.Kind == objective.Minimax {
		return c.minimax(ctx)
	}
	c.minimiseSum(ctx)
	return false
}

// share returns a context that ends after this part of a timed run's remaining time.
func (c *contest) share(ctx context.Context, part float64) (context.Context, context.CancelFunc) {
	deadline, ok := ctx.Deadline()
	if !ok || !c.timed {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(part*float64(time.Until(deadline))))
}
