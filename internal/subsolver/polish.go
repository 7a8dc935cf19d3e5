package subsolver

import (
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search/penalty"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

var polishLabel = portfolio.Label{Name: "polish", Phase: "polish"}

// TotalUnderPeak is the total error, with every weighted error capped at the value or the floor.
func (w *Workspace) TotalUnderPeak() *penalty.Surrogate {
	caps := w.Objective.Capped(max(w.Value, w.Floor)).Caps
	return (&penalty.Surrogate{Shape: penalty.Flat, Slopes: w.totalWeights(), Caps: caps}).Prepare(w.Graph)
}

// RestoreBase takes back the regions of the Base that are better under TotalUnderPeak.
func (w *Workspace) RestoreBase(total *penalty.Surrogate) portfolio.Subsolver {
	return &portfolio.Once{
		Label: polishLabel, Work: []int64{0},
		Task: func(int, *effort.Budget) { w.Submit(w.Evaluate(total.Recombine(w.Best, w.Base))) },
	}
}

// Polish lowers TotalUnderPeak, above all where the errors are no longer the Base's.
func (w *Workspace) Polish(total *penalty.Surrogate) portfolio.Subsolver {
	var disturbed []int32
	all := param.WholeSweepWork*w.Size() <= w.quantum()
	for v, e := range w.Best.Errors {
		if e != w.Base.Errors[v] || all {
			disturbed = append(disturbed, int32(v))
		}
	}
	return &sumSearch{
		Label: polishLabel, w: w, surrogateNow: func() *penalty.Surrogate { return total },
		swept: disturbed, found: make([]problem.Solution, w.searchers()),
	}
}
