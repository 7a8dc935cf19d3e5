package engine

import (
	"context"
	"math"

	"github.com/localcc/localcc/internal/subsolver"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// plan runs stages of subsolvers on one problem. Its steps say which subsolvers
// each objective gets, in which order and for how long.
type plan struct {
	*subsolver.Workspace
	*record
	budgets   param.Budgets
	scheduler *portfolio.Scheduler
	// endless goes on after the effort is spent, until a proof or until the context ends.
	endless bool
	// These are kept between stages, so that a proof goes on where it stopped, and cooling stays slow.
	primalDual, annealing []portfolio.Subsolver
	searches              portfolio.Subsolver
}

// record is what earlier plans for the same problem have done.
type record struct {
	turns int
	// leastTotalAt is a worst error at which the total is proven least, or NaN.
	leastTotalAt float64
	// withinFactor is set if the worst error is within the factor of search.Similar.
	withinFactor bool
	// These are set once a sum has had its start and its packing.
	searched, packed bool
}

func newPlan(in *portfolio.Incumbent, settings subsolver.Settings, budgets param.Budgets) *plan {
	return &plan{Workspace: subsolver.NewWorkspace(in, settings), budgets: budgets, scheduler: new(portfolio.Scheduler)}
}

// share is a part of the effort.
func (p *plan) share(part float64) int64 { return max(1, int64(part*float64(p.Effort))) }

func (p *plan) run(ctx context.Context, stage portfolio.Stage) {
	p.scheduler.Run(ctx, p.Incumbent, p.Workers, stage)
}

// once runs subsolvers that end by themselves, unless done holds.
func (p *plan) once(ctx context.Context, done func() bool, subsolvers ...portfolio.Subsolver) {
	p.run(ctx, portfolio.Stage{Subsolvers: subsolvers, Done: done})
}

// enumerationWork is what trying all partitions of n vertices usually stays within,
// or 0 if that is too much to try before anything else.
func enumerationWork(n int) int64 {
	if work := param.EnumerationWork * math.Pow(param.EnumerationGrowth, float64(n)); work <= param.FirstEnumerationWork {
		return int64(max(work, param.LeastEnumerationWork))
	}
	return 0
}

// enumerate tries all partitions, if that is likely to end at once.
func (p *plan) enumerate(ctx context.Context) {
	work := min(enumerationWork(p.N()), param.LeastEnumerationWork+p.Effort)
	if p.Objective.Kind == objective.Convex && work > 0 {
		work = param.ConvexEnumerationWork
	}
	done := false
	if p.once(ctx, nil, p.Enumeration(work, &done)); done {
		p.leastTotalAt = max(p.Value, p.Floor)
	}
}

// boundByQuotas bounds any objective by the errors that quotas force.
func (p *plan) boundByQuotas(ctx context.Context) { p.once(ctx, nil, p.ForcedErrors()) }

// meetCaps looks for a clustering within the caps, or a proof that there is none.
func (p *plan) meetCaps(ctx context.Context) {
	if p.Objective.Kind == objective.Total && !p.budgets.Frugal && p.turns <= 1 { // this raises the total least
		p.run(ctx, portfolio.Stage{Subsolvers: []portfolio.Subsolver{p.CappedSearch()}, Work: p.share(param.FirstSearchShare), Rounds: 1})
		if p.Feasible() {
			return
		}
	}
	peak := p.WorstExcess()
	rules, tree := p.CapRefutations(peak)
	search, work := p.PeakSearch(peak), p.share(param.CapsEffort)
	if p.endless {
		work = portfolio.Unlimited
	}
	p.once(ctx, nil, p.HubClusters(peak), rules)
	decided := func() bool { return p.Feasible() || p.Infeasible }
	p.run(ctx, portfolio.Stage{Subsolvers: []portfolio.Subsolver{tree, search}, Work: work, Done: decided})
	if p.Infeasible { // still come as near as is cheap
		p.run(ctx, portfolio.Stage{Subsolvers: []portfolio.Subsolver{search}, Work: p.share(param.NearestShare), Patience: p.patience(param.PolishPatience)})
	}
}

// patience is the work without an improvement after which a stage stops.
func (p *plan) patience(budget param.Budget) int64 {
	if p.endless {
		return 0
	}
	return int64(float64(budget.For(p.Size())) * max(1, float64(p.Effort)/float64(p.budgets.Effort.For(p.Size()))))
}
