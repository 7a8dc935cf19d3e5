package plan

import (
	"context"

	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/subsolver"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
)

// Each start returns a solver for the whole problem that has a clustering, even if ctx has ended.

// newWhole returns a solver that reports its progress, and has the user's labels if there are any.
func (c *Call) newWhole(ctx context.Context) *solver {
	whole := c.newSolver(c.problem, problem.Solution{})
	in := whole.incumbent
	in.Notify = func(by portfolio.Label) { c.report(by, in.Score.Value, in.Bound) }
	if c.init != nil {
		whole.onceInAnyCase(ctx, whole.w.Init(c.init))
	}
	return whole
}

// startFrom starts from labels with a low total error that the rules allow.
func (c *Call) startFrom(ctx context.Context, labels []int32) *solver {
	whole := c.newWhole(ctx)
	whole.onceInAnyCase(ctx, whole.w.WarmStart(labels))
	return whole
}

// startByDescent starts from a local optimum of the total error.
func (c *Call) startByDescent(ctx context.Context) *solver {
	whole := c.newWhole(ctx)
	whole.onceInAnyCase(ctx, whole.w.Descent())
	return whole
}

// startTotal starts by greedy contraction where that applies, and otherwise by descent. On a huge graph the packing
// takes as long as the descent, so it runs on the second core meanwhile.
func (c *Call) startTotal(ctx context.Context) *solver {
	whole := c.newWhole(ctx)
	if !c.enumerable(c.problem.N()) {
		whole.onceInAnyCase(ctx, whole.w.GreedyContraction())
	}
	switch hasStart := whole.w.Base.Labels != nil; {
	case hasStart:
	case whole.w.Exceeds(subsolver.HugeSize) && c.uses(earlyPacking):
		packing := whole.w.TotalPacking(c.amounts.packing.For(c.problem.Size()))
		whole.onceInAnyCase(ctx, whole.w.Descent(), whole.forMinorTime(packing))
		whole.history.packed = !c.settings.Timed
	default:
		whole.onceInAnyCase(ctx, whole.w.Descent())
	}
	return whole
}

// startMinimax starts from the greedy contraction of the total where that applies, and otherwise by descent.
func (c *Call) startMinimax(ctx context.Context) *solver {
	if c.enumerable(c.problem.N()) {
		return c.startByDescent(ctx)
	}
	total := c.newSolver(c.problem.With(objective.PlainTotal(c.problem.N(), nil)), problem.Solution{})
	total.onceInAnyCase(ctx, total.w.GreedyContraction())
	if contracted := total.w.Base.Labels; contracted != nil {
		return c.startFrom(ctx, contracted)
	}
	return c.startByDescent(ctx)
}
