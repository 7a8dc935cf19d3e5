package engine

import (
	"context"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/bicluster"
	"github.com/localcc/localcc/bound"
	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/lpform"
	"github.com/localcc/localcc/objective"
)

// pack bounds the objective by a packing of conflicts under its tangent at the
// best clustering, and for a norm also under even multipliers.
func (c *contest) pack(ctx context.Context) {
	if c.proven() {
		return
	}
	tangent, offset := c.o.Tangent(c.best.errs)
	multipliers := [][]float64{tangent}
	if c.o.Kind != objective.Total && c.o.Kind != objective.Convex {
		even := slices.Clone(c.o.Weights)
		c.o.Normalize(even)
		multipliers = append(multipliers, even)
	}
	bounds := make([]float64, len(multipliers))
	c.round(ctx, slices.Repeat([]int64{c.standard()/2 + 1500*c.size()}, len(bounds)), func(i int, budget *effort.Budget) {
		floats.Mul(multipliers[i], c.o.Weights)
		bounds[i] = offset + bound.Packing(c.g, multipliers[i], budget)
	})
	c.raise("bound", slices.Max(bounds))
}

// relaxForBound runs the LP where that is affordable, with this share of the
// effort, and stops once it is clear that it cannot raise the bound. The rounding
// of its metric is one more candidate.
func (c *contest) relaxForBound(ctx context.Context, part float64) {
	// A closure must be a small part of the work, or the LP gets nowhere.
	const workPerByte = 40
	work := part * float64(2*c.standard())
	if deadline, ok := ctx.Deadline(); ok && c.timed {
		work = part * float64(time.Until(deadline).Nanoseconds())
	}
	if bytes := lpform.Bytes(c.g); ctx.Err() != nil || bytes*workPerByte > work || bytes > float64(c.memory)/4 {
		return
	}
	x, err := lpform.Solve(ctx, c.g, c.o, lpform.Options{
		Tol: DefaultTol / 10, Workers: c.workers, MemoryLimit: int64(c.memory), Work: int64(work), SkipFinish: true,
		Enough: func(value, bound float64) bool {
			c.raise("lp", bound)
			return c.proven() || value <= c.bound
		},
	})
	if err != nil { // the bound is only ever a bonus
		return
	}
	c.raise("lp", x.LowerBound)
	side := bicluster.Rows
	if c.g.Bipartite() && slices.Max(c.o.Weights[:c.g.Rows()]) == 0 {
		side = bicluster.Columns
	}
	labels, _ := Rounding{Rule: KMZ}.apply(x.Metric, shapeOf(c.g), side)
	c.g.Links().Enforce(labels)
	c.offer("lp", recount(c.g, labels))
}
