package engine

import (
	"context"
	"math"

	"github.com/localcc/localcc/bound"
	"github.com/localcc/localcc/search"
)

// meetCaps looks for a clustering within the caps, or a proof that there is none.
func (c *contest) meetCaps(ctx context.Context) {
	goal := &search.Goal{Slopes: make([]float64, c.g.N()), Offsets: make([]float64, c.g.N())}
	for v, limit := range c.o.Caps {
		if !math.IsInf(limit, 1) {
			goal.Slopes[v], goal.Offsets[v] = 1, limit
		}
	}
	prover := bound.NewProver(c.g, c.treeBytes())
	prover.Pose(c.o.Caps)
	r := &race{
		contest: c, goal: goal.Prepare(c.g), prover: prover,
		aim: func() { prover.Plant(c.best.errs) }, collect: func() bool { return c.excess == 0 || prover.Refuted() },
	}
	r.open(ctx, prover.Quick)
	if c.timed {
		r.run(ctx, unlimited)
	} else {
		r.run(ctx, 2*c.standard())
	}
	if c.infeasible = prover.Refuted(); c.infeasible { // still come as near as is cheap
		r.aim, r.collect = func() {}, func() bool { return false }
		r.run(ctx, c.standard()/8)
	}
}
