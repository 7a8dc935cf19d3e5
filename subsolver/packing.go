package subsolver

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/bound"
	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
)

// Packing bounds the objective by a packing of conflicts under its tangent at the
// best clustering, and for a norm also under even multipliers.
func (w *Workspace) Packing(work int64) portfolio.Subsolver {
	o := w.Objective
	tangent, offset := o.Tangent(w.Best.Errors)
	multipliers := [][]float64{tangent}
	if o.Kind != objective.Total && o.Kind != objective.Convex {
		even := slices.Clone(o.Weights)
		o.Normalize(even)
		multipliers = append(multipliers, even)
	}
	bounds := make([]float64, len(multipliers))
	return &portfolio.Once{
		Label: portfolio.Label{Name: "packing", Phase: "bound"},
		Work:  slices.Repeat([]int64{work}, len(bounds)),
		Task: func(i int, budget *effort.Budget) {
			floats.Mul(multipliers[i], o.Weights)
			bounds[i] = offset + bound.Pack(w.Problem, multipliers[i], nil, budget).Bound
		},
		Submit: func() { w.Raise(slices.Max(bounds)) },
	}
}
