package plan

import (
	"context"

	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/presolve"
)

// presolve returns a smaller problem with the same least total, or nil.
func (c *Call) presolve(ctx context.Context, whole *solver) (kernel *presolve.Kernel) {
	if !c.enumerable(c.problem.N()) && !c.shortOfTime(ctx) {
		whole.once(ctx, whole.w.Presolve(func(found presolve.Kernel) { kernel = &found }))
	}
	return kernel
}

// solveKernel solves the kernel, and returns its clustering unless the start of the whole is better.
func (c *Call) solveKernel(ctx context.Context, whole *solver, kernel *presolve.Kernel, lower step) Outcome {
	in := whole.incumbent
	lift := func(bound float64) float64 { return c.problem.RoundUp(kernel.LiftBound(bound)) }
	inner := c.subcall(kernel.Problem)
	inner.init = nil
	value, bound := in.Score.Value, in.Bound
	inner.report = func(by portfolio.Label, innerValue, innerBound float64) {
		if kernel.Offset+innerValue < value || lift(innerBound) > bound {
			value = min(value, kernel.Offset+innerValue)
			bound = max(bound, lift(innerBound))
			c.report(by, value, bound)
		}
	}
	solved := inner.sum(ctx, inner.startFrom(ctx, kernel.Project(in.Best.Labels)), lower)

	found := NewOutcome(c.problem, kernel.Lift(solved.Solution.Labels), max(in.Bound, lift(solved.Bound)))
	if found.Value > in.Score.Value {
		found.replace(c.problem, in.Best)
	}
	found.Optimal = solved.Optimal
	if solved.Bound >= solved.Value { // the optimum is known, so the margin of LiftBound is not needed
		found.Bound = max(found.Bound, found.Value)
	}
	return found
}
