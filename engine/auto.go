package engine

import (
	"context"
	"time"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/memory"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
	"github.com/localcc/localcc/problem"
	"github.com/localcc/localcc/rounding"
	"github.com/localcc/localcc/search"
	"github.com/localcc/localcc/subsolver"
)

// auto starts from a clustering with a low total error, solves the tiny
// components exactly, and runs the portfolio on the rest, the core.
func (r *run) auto(ctx context.Context) (found outcome) {
	scheduler := &portfolio.Scheduler{Workers: r.opts.workers()}
	defer func() { found.stats = scheduler.Stats }()
	labels := r.Finest()
	if r.opts.Init != nil {
		labels = graph.Compact(r.opts.Init)
		r.Rules.Repair(labels)
	}
	whole := r.newPlan(r.Problem, r.Evaluate(labels), scheduler, r.report)
	if whole.once(context.WithoutCancel(ctx), nil, whole.Descent(ctx)); r.hasTime(ctx) {
		return r.byParts(ctx, whole)
	}
	return outcome{labels: whole.Best.Labels, bound: whole.Bound}
}

// hasTime reports whether a few passes over the graph, which cannot be
// interrupted, would end before ctx does.
func (r *run) hasTime(ctx context.Context) bool {
	deadline, ok := ctx.Deadline()
	return ctx.Err() == nil && (!ok || time.Until(deadline) > 2*r.windDown())
}

// factor is the best that is proven for this objective, by a method that auto includes.
func (r *run) factor() float64 {
	if r.Objective.Kind == objective.Minimax && !r.Graph.Bipartite() && problem.Uniform(r.Objective.Weights) {
		return search.SimilarFactor
	}
	return rounding.KMZFactor
}

func (r *run) newPlan(p *problem.Problem, start problem.Solution, scheduler *portfolio.Scheduler, report func(portfolio.Label, float64, float64)) *plan {
	in := portfolio.NewIncumbent(p, start)
	in.Notify = func(by portfolio.Label) { report(by, in.Value, min(in.Bound, in.Value)) }
	settings := subsolver.Settings{
		Seed: r.opts.Seed, Workers: scheduler.Workers, Memory: float64(memory.Limit(r.opts.MemoryLimit).Resolve()), Timed: r.opts.TimeLimit > 0,
	}
	return &plan{subsolver.NewWorkspace(in, settings), scheduler, param.Effort.For(p.Size()), settings.Timed}
}

func (r *run) byParts(ctx context.Context, whole *plan) outcome {
	tiny := solveTiny(ctx, whole.Workspace)
	found := outcome{labels: tiny.labels, bound: tiny.value, infeasible: tiny.infeasible}
	if len(tiny.core) == 0 || ctx.Err() != nil {
		tiny.relax(ctx, tiny.value)
		return found
	}
	join := func(x float64) float64 {
		if len(tiny.core) == r.N() {
			return x
		}
		return r.Objective.Join(tiny.value, x)
	}
	part := r.Drop(tiny.core)
	restrict := func(labels []int32) problem.Solution {
		return part.Evaluate(graph.Compact(graph.Gather(labels, tiny.core)))
	}
	start, base := whole.Best, whole.Base
	if part.Problem != r.Problem || tiny.changed {
		start, base = restrict(tiny.labels), restrict(base.Labels)
	}
	core := r.newPlan(part.Problem, start, whole.scheduler, func(by portfolio.Label, value, bound float64) { r.report(by, join(value), join(bound)) })
	if core.Base = base; r.Objective.Kind == objective.Minimax {
		core.Bound = tiny.value // there is no gain in going below the tiny components
	}
	if core.solve(ctx) && r.Labelled() {
		found.guarantee = search.SimilarFactor
	}
	part.Splice(found.labels, core.Best.Labels)
	tiny.relax(ctx, join(core.Value))
	found.bound, found.infeasible = join(core.Bound), found.infeasible || core.Infeasible
	return found
}

// solve runs the subsolvers that suit the objective. It reports whether the value
// is known to be within the factor of search.Similar.
func (p *plan) solve(ctx context.Context) (guaranteed bool) {
	if !p.Feasible() {
		if p.meetCaps(ctx); !p.Feasible() {
			return false
		}
	}
	if p.Objective.Kind == objective.Minimax {
		return p.minimax(ctx)
	}
	p.minimiseSum(ctx)
	return false
}
