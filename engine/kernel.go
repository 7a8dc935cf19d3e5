package engine

import (
	"context"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
	"github.com/localcc/localcc/presolve"
)

// contracts reports whether this call may contract the problem, which is not worth it if enumeration will do.
func (r *run) contracts() bool { return r.budgets.Contracts && enumerationWork(r.N()) == 0 }

// reduce presolves a total, unless it is too large for the effort or the time.
func (r *run) reduce(ctx context.Context, whole *plan) (kernel presolve.Kernel, reduced bool) {
	work := param.PresolveWork.For(r.Size())
	if !r.contracts() || whole.Value == 0 || !presolve.Reducible(r.Problem) || !whole.CanContract() || r.shortOfTime(ctx) {
		return kernel, false
	}
	whole.once(ctx, nil, &portfolio.Once{
		Label: portfolio.Label{Name: "presolve", Phase: "start"}, Work: []int64{work},
		Task: func(_ int, budget *effort.Budget) {
			kernel, reduced = presolve.Reduce(r.Problem, whole.Best.Labels, budget)
		},
	})
	return kernel, reduced
}

// solveKernel solves the kernel, and returns its clustering unless the whole's start is better.
func (r *run) solveKernel(ctx context.Context, whole *plan, kernel presolve.Kernel) outcome {
	inner := &run{opts: r.opts, Problem: kernel.Problem, budgets: r.budgets, started: r.started, warm: kernel.Project(whole.Best.Labels)}
	inner.opts.Init = nil
	value, bound := whole.Value, whole.Bound
	inner.forward = func(by portfolio.Label, innerValue, innerBound float64) {
		lower := min(value, kernel.Offset+innerValue)
		if higher := min(lower, r.RoundUp(kernel.LiftBound(innerBound))); lower < value || higher > bound {
			value, bound = lower, higher
			r.report(by, value, bound)
		}
	}
	found := inner.solveComponents(ctx, inner.descend(ctx))
	whole.Notify = nil
	whole.Submit(r.Evaluate(kernel.Lift(found.labels)))
	found.labels, found.bound = whole.Best.Labels, r.RoundUp(kernel.LiftBound(found.bound))
	found.stats.Add(whole.scheduler.Stats)
	return found
}
