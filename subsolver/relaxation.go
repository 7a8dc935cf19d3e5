package subsolver

import (
	"slices"

	"github.com/localcc/localcc/bicluster"
	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/lpform"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
	"github.com/localcc/localcc/rounding"
)

// Relaxation runs the LP if the work and the memory are enough for it, and stops
// once it is clear that it cannot raise the bound. The rounding of its metric is
// one more solution. It sets finished if more work would not help, and must be
// alone in its stage.
func (w *Workspace) Relaxation(work int64, finished *bool) portfolio.Subsolver {
	lp := &portfolio.Once{
		Label: portfolio.Label{Name: "lp", Phase: "lp"},
		Task:  func(_ int, budget *effort.Budget) { *finished = w.relax(budget) },
	}
	if bytes := lpform.Bytes(w.Problem); bytes*param.LPWorkPerByte <= float64(work) && bytes <= w.Memory()*param.MemoryShare {
		lp.Work = []int64{work}
	}
	return lp
}

func (w *Workspace) relax(budget *effort.Budget) (finished bool) {
	x, err := lpform.Solve(budget.Context(), w.Problem, lpform.Options{
		Tol: param.BoundingGap, Workers: w.Workers, MemoryLimit: int64(w.Memory()), Work: budget.Left(), SkipFinish: true,
		Enough: func(value, bound float64) bool {
			w.Raise(bound)
			return w.Solved() || value <= w.Bound
		},
	})
	if err != nil { // the bound is only ever a bonus
		return true
	}
	w.Raise(x.LowerBound)
	first, second := rounding.Role(rounding.Everyone), rounding.Role(rounding.Everyone)
	if g, side := w.Graph, bicluster.Rows; g.Bipartite() {
		if !slices.ContainsFunc(w.Objective.Weights[:g.Rows()], func(weight float64) bool { return weight > 0 }) {
			side = bicluster.Columns
		}
		first, second = side.Roles(g.Rows())
	}
	labels := rounding.KMZ(x.Metric, first, second)
	w.Rules.Repair(labels)
	w.Submit(w.Evaluate(labels))
	return x.Converged || x.Value <= w.Bound
}
