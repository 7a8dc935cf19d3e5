package engine

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/localcc/localcc/bound"
	"github.com/localcc/localcc/search"
)

// newPeakRace readies a race on the largest weighted error, and makes its fast starts.
func (c *contest) newPeakRace(ctx context.Context) *race {
	c.setRacing(true)
	ladder := bound.NewLadder(c.g, c.o, c.treeBytes())
	goal := (&search.Goal{Slopes: c.o.Weights, Caps: c.o.Caps, Floor: c.bound}).Prepare(c.g)
	r := &race{contest: c, goal: goal, prover: ladder.Prover, aim: func() { ladder.Aim(c.best.errs) }}
	r.collect = func() bool {
		ladder.Collect()
		c.raise("bound", ladder.Lower)
		ladder.Lower, goal.Floor = c.bound, c.bound
		return c.proven()
	}
	if !r.collect() && ctx.Err() == nil {
		r.open(ctx, ladder.Quick)
	}
	return r
}

// minimax lowers the worst error, and then the total at that worst error.
func (c *contest) minimax(ctx context.Context) (guaranteed bool) {
	part := 0.93
	if deadline, ok := ctx.Deadline(); ok { // a long run need not keep that much back for the polish
		part = max(part, 1-4*float64(c.polishWork())/float64(time.Until(deadline).Abs()+1))
	}
	racing, stop := c.share(ctx, part)
	defer stop()
	r := c.newPeakRace(racing)
	r.collect()
	guaranteed = c.secureFactor(racing)
	r.run(racing, c.standard())
	if !c.proven() {
		c.relaxForBound(racing, 0.1)
	}
	if c.timed {
		r.run(racing, unlimited)
	}
	c.setRacing(false)
	c.polish(ctx)
	return guaranteed
}

// secureFactor runs the factor-3 algorithm, unless the bound already shows that
// the value is within that factor.
func (c *contest) secureFactor(ctx context.Context) bool {
	if !c.g.Unit() || c.g.Bipartite() || c.g.Links() != nil || !sameWeights(c.o.Weights) || c.o.Weights[0] == 0 {
		return false
	}
	// The optimum is at least lo, by the bound or because the algorithm failed below it.
	for lo := int(math.Ceil(c.bound / c.o.Weights[0])); ; {
		hi := int(math.Ceil(slices.Max(c.best.errs) / search.SimilarFactor))
		if lo >= hi {
			return true
		}
		if c.o.Caps != nil { // the algorithm knows nothing of them
			return false
		}
		d := (lo + hi) / 2
		labels := search.Similar(ctx, c.g, d)
		if labels == nil {
			return false
		}
		e := recount(c.g, labels)
		if c.offer("search", e); slices.Max(e.errs) > float64(search.SimilarFactor*d) {
			lo = d + 1
		}
	}
}
