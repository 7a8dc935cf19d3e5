package engine

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/memory"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
	"github.com/localcc/localcc/internal/subsolver"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
	"github.com/localcc/localcc/rounding"
)

// auto starts from a clustering with a low total error, and then solves the components apart.
func (r *run) auto(ctx context.Context) outcome {
	if r.Objective.Kind == objective.Total && r.Objective.Caps != nil && r.warm == nil && r.contracts() {
		return r.totalWithinCaps(ctx)
	}
	whole := r.descend(ctx)
	if whole.Bound > max(r.proven, r.Least()) {
		r.proven = whole.Bound
	}
	var found outcome
	if r.proven > 0 && whole.Solved() {
		found = whole.outcome()
	} else if kernel, reduced := r.reduce(ctx, whole); reduced {
		found = r.solveKernel(ctx, whole, kernel)
	} else {
		found = r.solveComponents(ctx, whole)
	}
	if r.proven > 0 {
		found.bound = max(found.bound, r.proven)
	}
	if found.leastTotal = math.NaN(); r.Objective.Caps == nil { // the start takes no notice of them
		found.leastTotal = whole.Base.Total()
	}
	return found
}

// silent returns a run for another objective, which reports nothing.
func (r *run) silent(o *objective.Objective) *run {
	return &run{opts: r.opts, Problem: r.With(o), budgets: r.budgets, started: r.started, forward: func(portfolio.Label, float64, float64) {}}
}

// totalWithinCaps starts from the least total without the caps, for which there are far better searches. Its bound holds with them too.
func (r *run) totalWithinCaps(ctx context.Context) outcome {
	limited, stop := r.settings().Share(ctx, param.UncappedTimeShare)
	defer stop()
	free := r.silent(&objective.Objective{Spec: r.Objective.Spec, Weights: r.Objective.Weights}).auto(limited)
	errs := r.Graph.Errors(free.labels)
	value := r.Objective.Value(errs)
	if r.Objective.Over(errs) == nil && (r.opts.TimeLimit == 0 || free.optimal || r.Meets(value, free.bound)) {
		return free
	}
	r.warm, r.proven = free.labels, min(free.bound, value)
	found := r.auto(ctx)
	found.stats.Add(free.stats)
	return found
}

func (p *plan) outcome() outcome {
	return outcome{labels: p.Best.Labels, bound: p.Bound, stats: p.scheduler.Stats}
}

func (r *run) solveComponents(ctx context.Context, whole *plan) outcome {
	if r.searchWhole(ctx, whole); effort.TimeLeft(ctx) <= float64(2*r.windDown()) { // a split takes passes over the graph that cannot be interrupted
		return whole.outcome()
	}
	cs := newComponents(r, whole)
	cs.pass(ctx, pass{over: cs.matching(cs.enumerable), step: (*plan).enumerate})
	return cs.solve(ctx)
}

func (r *run) settings() subsolver.Settings {
	return subsolver.Settings{
		Seed: r.opts.Seed, Workers: r.opts.workers(), Timed: r.opts.TimeLimit > 0,
		// Reading the machine's limits takes longer than a tiny problem does.
		Memory: sync.OnceValue(func() float64 { return float64(memory.Limit(r.opts.MemoryLimit).Resolve()) }),
	}
}

// descend returns a plan for the whole problem that has a clustering, even if ctx has ended.
func (r *run) descend(ctx context.Context) *plan {
	whole := newPlan(portfolio.NewIncumbent(r.Problem, problem.Solution{}), r.settings(), r.budgets)
	whole.Notify = func(by portfolio.Label) { r.report(by, whole.Value, whole.Bound) }
	always := context.WithoutCancel(ctx)
	if r.opts.Init != nil {
		whole.once(always, nil, whole.Init(ctx, r.opts.Init))
	}
	switch {
	case r.warm != nil:
		whole.once(always, nil, whole.WarmStart(r.warm))
	case r.budgets.DescendsByComponents && !whole.Timed:
		whole.once(always, nil, whole.DescentByComponents(ctx))
	case r.contracts() && whole.ContractsGreedily():
		whole.once(always, nil, whole.GreedyContraction(ctx))
	case r.contracts() && r.Objective.Kind == objective.Minimax && whole.startFromContraction(ctx):
	case r.packsFirst():
		whole.once(always, nil, whole.Descent(ctx), whole.FirstPacking(ctx, r.budgets.Packing.For(r.Size())))
	default:
		whole.once(always, nil, whole.Descent(ctx))
	}
	return whole
}

// startFromContraction starts from the greedy contraction of the plain total, and reports whether that suits the graph.
func (p *plan) startFromContraction(ctx context.Context) bool {
	total, always := *p, context.WithoutCancel(ctx)
	if total.Workspace = p.ForTotal(); !total.ContractsGreedily() {
		return false
	}
	total.once(always, nil, total.GreedyContraction(ctx))
	p.once(always, nil, p.WarmStart(total.Best.Labels))
	return true
}

// packsFirst reports whether a total is so large that its packing had better run beside the descent, which takes as long.
func (r *run) packsFirst() bool {
	return r.budgets.Contracts && r.Objective.Kind == objective.Total && r.Size() > param.PackedFirst
}

// searchWhole spends most of a short time limit on annealing a total. The components' slices
// of it would be too short for a cooling, and the whole of it for a search that contracts.
func (r *run) searchWhole(ctx context.Context, whole *plan) {
	if whole.anneals() && r.shortOfTime(ctx) {
		searching, stop := whole.Share(ctx, 1-param.PackingTimeShare)
		defer stop()
		whole.Effort = r.budgets.Effort.For(r.Size())
		whole.multilevel(searching)
		whole.anneal(searching, whole.Effort, param.FirstPatience, whole.Solved)
	}
}

func (r *run) shortOfTime(ctx context.Context) bool {
	return r.opts.TimeLimit > 0 && effort.TimeLeft(ctx) < float64(param.ShortTime*r.Size())
}

// factor is the best that is proven for this objective, by a method that auto includes.
func (r *run) factor() float64 {
	if r.Objective.Kind == objective.Minimax && !r.Graph.Bipartite() && problem.Uniform(r.Objective.Weights) {
		return search.SimilarFactor
	}
	return rounding.KMZFactor
}

// solve gives the components their turns. The cheap passes come first, so that
// the effort is shared only among those that need it.
func (cs *components) solve(ctx context.Context) outcome {
	if len(cs.Rules.Quotas()) > 0 {
		cs.pass(ctx, pass{over: cs.matching(cs.open), step: (*plan).boundByQuotas})
	}
	cs.persist(ctx, pass{step: (*plan).meetCaps}, func(c *component) bool { return !c.Feasible && !c.Infeasible })
	if cs.Objective.Kind == objective.Minimax {
		cs.minimax(ctx)
	} else {
		cs.minimiseSum(ctx)
	}
	return cs.outcome()
}

func (cs *components) outcome() outcome {
	status := cs.Status()
	found := outcome{labels: cs.Labels, bound: status.Bound, optimal: status.Optimal, infeasible: status.Infeasible, stats: cs.stats}
	unsecured := func(c *component) bool { return !c.withinFactor && c.Value > search.SimilarFactor*status.Bound }
	if cs.run.factor() == search.SimilarFactor && cs.Labelled() && !slices.ContainsFunc(cs.all, unsecured) {
		found.guarantee = search.SimilarFactor
	}
	return found
}

// minimiseSum starts a total with the packings, which close many components without a search.
func (cs *components) minimiseSum(ctx context.Context) {
	for _, c := range cs.all { // another packing would end where that of the whole did
		c.packed = c.packed || cs.run.packsFirst() && cs.run.proven > 0 && !cs.settings.Timed && c.Size > param.PackedFirst
	}
	if cs.Objective.Kind == objective.Total {
		packing, stop := cs.settings.Share(ctx, param.PackingTimeShare*float64(cs.run.opts.TimeLimit)/max(1, effort.TimeLeft(ctx)))
		defer stop()
		small := func(c *component) bool { return cs.improvable(c) && c.Size < param.PackedBesideSearch }
		cs.pass(packing, pass{over: cs.matching(small), step: (*plan).pack})
	}
	cs.persist(ctx, pass{step: (*plan).minimiseSum}, cs.improvable)
}

// minimax lowers the worst error, and then the total at that worst error.
func (cs *components) minimax(ctx context.Context) {
	polishTime := param.PolishTimeMargin * param.PolishShare * float64(cs.run.budgets.Effort.For(cs.Size()))
	searching, stop := cs.settings.Share(ctx, max(param.SearchTimeShare, 1-polishTime/effort.TimeLeft(ctx)))
	defer stop()
	// The worst component's bound often spares the others. Their rules wait until all have had their start.
	open := cs.matching(cs.improvable)
	worst := min(1, len(open))
	cs.pass(searching, pass{over: open[:worst], step: (*plan).startAndBound})
	cs.pass(searching, pass{over: open[worst:], step: (*plan).startMinimax, unsliced: true})
	bounding, stop := cs.settings.Share(searching, param.RulesTimeShare)
	defer stop()
	others := func(c *component) bool { return cs.improvable(c) && c != open[0] }
	cs.pass(bounding, pass{over: cs.matching(others), step: (*plan).boundMinimax, unsliced: true})
	cs.persist(searching, pass{step: (*plan).minimax, worstDecides: true}, cs.improvable)

	status, share := cs.Status(), param.PolishShare
	if status.Optimal {
		share = param.ProvenPolishShare
	}
	spareTurns := share * float64(cs.run.budgets.Effort.For(cs.Size())) / param.TinyTurnWork
	unpolished := func(c *component) bool {
		if c.turns == 0 && enumerationWork(len(c.Vertices)) > 0 {
			spareTurns--
			return c.Feasible && spareTurns >= 0
		}
		return c.Feasible && c.leastTotalAt != status.Value
	}
	cs.pass(ctx, pass{over: cs.matching(unpolished), step: (*plan).polish, keepsValue: true, scale: share})
}
