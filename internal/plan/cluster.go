package plan

import (
	"context"

	"github.com/localcc/localcc/internal/subsolver"
	"github.com/localcc/localcc/objective"
)

// Cluster minimises the problem's objective.
func (c *Call) Cluster(ctx context.Context) Outcome {
	return c.clusterWith(ctx, (*solver).lowerSum)
}

// clusterWith is Cluster in which each open component of a sum takes the step lower.
func (c *Call) clusterWith(ctx context.Context, lower step) Outcome {
	whole := c.solveFast(ctx, nil, fast)
	if c.settings.Fast {
		return whole.outcome()
	}
	if c.problem.Counted() {
		c.borrowFromUncounted(ctx, whole, lower)
	}
	return c.goOn(ctx, whole, lower)
}

// goOn is the standard effort, from the solver that the fast effort has left.
func (c *Call) goOn(ctx context.Context, whole *solver, lower step) Outcome {
	switch c.problem.Objective.Kind {
	case objective.Minimax:
		return c.minimax(ctx, whole)
	case objective.Total:
		return c.total(ctx, whole, lower)
	default:
		return c.sum(ctx, whole, lower)
	}
}

// minimax lowers the worst error, and then the total error under it.
func (c *Call) minimax(ctx context.Context, whole *solver) Outcome {
	startTotal := whole.w.Base.Total()
	found := c.byComponents(ctx, whole, func(cs *components) {
		cs.constraintPasses(ctx)
		cs.minimaxPasses(ctx)
	})
	if c.problem.Objective.Caps == nil { // the start takes no notice of caps
		found.LeastTotal = min(startTotal, found.Solution.Total())
	}
	return found
}

// total presolves, and then goes on as for any sum. Each open component takes the step lower. With
// solver.lowerSum, that is a first search, a packing, and then the searches beside cutting planes and branch and cut.
func (c *Call) total(ctx context.Context, whole *solver, lower step) Outcome {
	if whole.incumbent.Solved() {
		return whole.outcome()
	}
	if c.problem.Objective.Caps != nil && !c.enumerable(c.problem.N()) && c.uses(uncappedStart) {
		return c.totalWithinCaps(ctx, whole, lower)
	}
	if kernel := c.presolve(ctx, whole); kernel != nil {
		return c.solveKernel(ctx, whole, kernel, lower)
	}
	return c.sum(ctx, whole, lower)
}

// totalWithinCaps starts from the least total without the caps, for which there are far better searches.
func (c *Call) totalWithinCaps(ctx context.Context, whole *solver, lower step) Outcome {
	p, o := c.problem, c.problem.Objective
	starting, stop := c.shareOfTime(ctx, minorTime)
	defer stop()
	uncapped := c.subcall(p.With(&objective.Objective{Spec: o.Spec, Weights: o.Weights})).clusterWith(starting, lower)
	proven := uncapped.Optimal || p.Meets(uncapped.Value, uncapped.Bound)
	if o.Over(uncapped.Solution.Errors) == nil && (proven || !c.settings.Timed) {
		return uncapped
	}
	whole.onceInAnyCase(ctx, whole.w.WarmStart(uncapped.Solution))
	whole.incumbent.Bound = max(whole.incumbent.Bound, uncapped.Bound) // caps can only raise the optimum
	return c.sum(ctx, whole, lower)
}

// sum minimises any objective but minimax.
func (c *Call) sum(ctx context.Context, whole *solver, lower step) Outcome {
	if whole.isUncappedTotal() && c.shortOfTime(ctx) && c.uses(shortAnnealing) {
		// A component's share of the time would be too short for a cooling.
		annealing, stop := c.shareOfTime(ctx, majorTime)
		defer stop()
		whole.anneal(annealing, whole.untilSolved(whole.w.Work, firstPatience))
	}
	return c.byComponents(ctx, whole, func(cs *components) {
		cs.constraintPasses(ctx)
		cs.sumPasses(ctx, lower)
	})
}

// byComponents splits the whole into components, lets solve work on them, and puts the outcome together.
func (c *Call) byComponents(ctx context.Context, whole *solver, solve func(*components)) Outcome {
	if !c.hasTimeToSplit(ctx) {
		return whole.outcome()
	}
	cs := c.split(whole)
	solve(cs)
	return cs.outcome()
}

// constraintPasses solves the tiny components, and brings the others within their caps. These passes come first so
// that the work of later ones is shared only among the components that need it.
func (cs *components) constraintPasses(ctx context.Context) {
	tiny := func(c *component) bool { return cs.open(c) && cs.call.enumerable(len(c.Vertices)) }
	cs.pass(ctx, cs.list(tiny), pass{step: (*solver).enumerate})
	if len(cs.call.problem.Rules.Quotas()) > 0 {
		cs.pass(ctx, cs.list(cs.open), pass{step: (*solver).boundByQuotas})
	}
	overCaps := func(c *component) bool { return !c.Status.Feasible && !c.Status.Infeasible }
	cs.repeat(ctx, overCaps, pass{step: (*solver).meetCaps})
}

// sumPasses starts a total with the packings of the small components, which close many without a search.
func (cs *components) sumPasses(ctx context.Context, lower step) {
	if cs.call.problem.Objective.Kind == objective.Total {
		packing, stop := cs.call.shareOfTime(ctx, halfTime)
		defer stop()
		small := func(c *component) bool { return cs.improvable(c) && !cs.exceeds(c, subsolver.LargeSize) }
		cs.pass(packing, cs.list(small), pass{step: (*solver).pack})
	}
	cs.repeat(ctx, cs.improvable, pass{step: lower})
}

// minimaxPasses starts with the worst component, as its bound often spares the others all work.
func (cs *components) minimaxPasses(ctx context.Context) {
	searching, stop := cs.call.shareOfTime(ctx, cs.call.shareBeforePolish(ctx))
	defer stop()
	if open := cs.list(cs.improvable); len(open) > 0 {
		cs.pass(searching, open[:1], pass{step: (*solver).coverHubsAndBound})
		cs.pass(searching, open[1:], pass{step: (*solver).coverHubs, sharing: inOrder})

		bounding, stop := cs.call.shareOfTime(searching, minorTime)
		defer stop()
		others := func(c *component) bool { return cs.improvable(c) && c != open[0] }
		cs.pass(bounding, cs.list(others), pass{step: (*solver).boundWorstError, sharing: inOrder})
	}
	cs.repeat(searching, cs.improvable, pass{step: (*solver).lowerWorstError, sharing: worstFirst})
	cs.polishPass(ctx)
}

// tinyTurnWork is what a turn of even the smallest component takes.
const tinyTurnWork = 20_000

// polishPass lowers the total error of each component, which may rise to the worst error of the whole.
func (cs *components) polishPass(ctx context.Context) {
	whole := cs.status()
	share := polishShare
	if whole.Optimal {
		share = provenPolishShare
	}
	// A component that has had no turn is still at its start, so it has little to gain. There may be millions.
	affordable := scale(cs.call.turnWork(), share) / tinyTurnWork
	var chosen []*component
	for _, c := range cs.all {
		if c.history.turns == 0 && cs.call.uses(limitedPolish) {
			affordable--
			if affordable < 0 {
				continue
			}
		}
		if c.Status.Feasible && c.history.leastTotalAt < whole.Value {
			chosen = append(chosen, c)
		}
	}
	cs.pass(ctx, cs.sorted(chosen), pass{step: (*solver).polish, multiple: share, keepsValue: true})
}
