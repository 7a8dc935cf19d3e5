package engine

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/search"
)

// polishWork is larger after a proof, which has left effort over.
func (c *contest) polishWork() int64 {
	if c.proven() {
		return c.standard() / 2
	}
	return c.standard() / 5
}

// polish lowers the total error without raising the worst.
func (c *contest) polish(ctx context.Context) {
	if ctx.Err() != nil {
		return
	}
	goal := &search.Goal{Shape: search.Flat, Slopes: c.summed(), Caps: make([]float64, c.g.N())}
	for v, weight := range c.o.Weights {
		if goal.Caps[v] = math.Inf(1); weight > 0 {
			goal.Caps[v] = c.value / weight
		}
		if c.o.Caps != nil {
			goal.Caps[v] = min(goal.Caps[v], c.o.Caps[v])
		}
	}
	goal.Prepare(c.g)
	c.offer("polish", recount(c.g, goal.Recombine(c.best.labels, c.base.labels, c.best.errs, c.base.errs)))
	var disturbed []int32
	for v, e := range c.best.errs {
		if e != c.base.errs[v] || c.g.N() < 1000 {
			disturbed = append(disturbed, int32(v))
		}
	}
	// On a large graph a round costs seconds, which a ten-thousandth of the total is not worth.
	floor := floats.Sum(c.base.errs) * 1.0001
	c.walk(ctx, "polish", func() *search.Goal { return goal }, disturbed, c.polishWork(),
		func() bool { return c.total == 0 || c.g.N() > 100_000 && c.total <= floor })
}
