package subsolver

import (
	"context"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/bound/packing"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search/total"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// ContractsGreedily reports whether GreedyContraction is the better start. It is where clusters
// are large, which they can be in a sparse graph only if unlisted pairs weigh nothing.
func (w *Workspace) ContractsGreedily() bool {
	return w.Plain() && w.Graph.Missing() == 0 && !w.Graph.Dense() && w.Size() <= param.PackedFirst && w.CanContract()
}

// GreedyContraction takes the place of Descent, and goes by ctx as that does. One task contracts the graph
// as it is, and one by what a packing leaves of it (Lange, Karrenbauer and Andres, 2018).
func (w *Workspace) GreedyContraction(ctx context.Context) portfolio.Subsolver {
	found, work := make([]problem.Solution, 2), param.MemeticWork*w.Size()
	var packed packing.Packing
	return &portfolio.Once{
		Label: portfolio.Label{Name: "greedy contraction", Phase: "start"},
		Work:  []int64{work, work},
		Task: func(task int, _ *effort.Budget) {
			guide, budget := w.Graph, effort.New(ctx, work)
			if task == 0 {
				budget.WithGrace(param.GraceWork)
			} else if packed = packing.Pack(w.Problem, w.Objective.Weights, nil, budget.Renewed(param.GuidePackingWork*w.Size())); !effort.Ended(ctx) {
				guide = w.Graph.Blended(param.GuideShare, func(u, v int32, weight float64) float64 { return weight * packed.Left(u, v) })
			} else {
				return
			}
			found[task] = w.Evaluate(total.NewMemetic(w.Problem, w.Seed, uint64(task), budget).Start(guide))
		},
		Submit: func() {
			w.Submit(found[0])
			w.submitRegions(found[1:], w.Objective.Weights)
			w.Base = w.Best
			w.Raise(packed.Bound)
		},
	}
}
