package subsolver

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/bound/cuts"
	"github.com/localcc/localcc/internal/bound/packing"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

var packingLabel = portfolio.Label{Name: "packing", Phase: "bound"}

// FirstPacking bounds a total, and needs no clustering. It goes by ctx as Descent does, but takes only a share of a time limit.
func (w *Workspace) FirstPacking(ctx context.Context, work int64) portfolio.Subsolver {
	var packed packing.Packing
	return &portfolio.Once{
		Label: packingLabel, Work: []int64{work}, Submit: func() { w.Raise(packed.Bound) },
		Task: func(int, *effort.Budget) {
			limited, stop := w.Share(ctx, param.BoundTimeShare)
			defer stop()
			packed = packing.Pack(w.Problem, w.Objective.Weights, nil, effort.New(limited, work))
		},
	}
}

// firstMultipliers is the tangent at errs. That of TopK counts only a few vertices, at which a
// packing finds little, so it is spread as that of a norm would be.
func firstMultipliers(o *objective.Objective, errs []float64) (multipliers []float64, offset float64) {
	if o.Kind != objective.TopK {
		return o.Tangent(errs)
	}
	multipliers, _ = objective.New(objective.Spec{Kind: objective.Norm, P: param.TopKSpread}, o.Weights).Tangent(errs)
	o.Normalize(multipliers)
	return multipliers, 0
}

// Packing bounds the objective by a packing of conflicts under its tangent at the best clustering, and for
// a norm also under even multipliers. With seeds, the first packing is kept as the start of the cutting planes.
func (w *Workspace) Packing(work int64, seeds bool) portfolio.Subsolver {
	o := w.Objective
	tangent, offset := firstMultipliers(o, w.Best.Errors)
	multipliers := [][]float64{tangent}
	if o.Kind != objective.Total && o.Kind != objective.Convex {
		even := slices.Clone(o.Weights)
		o.Normalize(even)
		multipliers = append(multipliers, even)
	}
	bounds := make([]float64, len(multipliers))
	var ascent *cuts.Ascent
	return &portfolio.Once{
		Label: packingLabel,
		Work:  slices.Repeat([]int64{work}, len(bounds)),
		Task: func(i int, budget *effort.Budget) {
			if i == 0 && seeds {
				ascent = seededAscent(w.Problem, tangent, offset, w.Seed, w.treeBytes(), budget)
				bounds[i] = ascent.Bound
				return
			}
			bounds[i] = offset + packing.Pack(w.Problem, floats.MulTo(make([]float64, w.N()), multipliers[i], o.Weights), nil, budget).Bound
		},
		Submit: func() {
			if w.Raise(slices.Max(bounds)); seeds {
				w.proof = &proof{w: w, ascent: ascent}
			}
		},
	}
}
