package subsolver

import (
	"math"
	"slices"
	"sync"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/exact/enumeration"
	"github.com/localcc/localcc/portfolio"
)

// enumerations are reused, as making one would take longer than most of their solves.
var enumerations = sync.Pool{New: func() any { return new(enumeration.Enumeration) }}

// Enumeration tries every partition of a small problem, and sets done if the work
// was enough for that. It must be alone in its stage.
func (w *Workspace) Enumeration(work int64, done *bool) portfolio.Subsolver {
	once := &portfolio.Once{
		Label: portfolio.Label{Name: "enumeration", Phase: "search"},
		Task:  func(_ int, budget *effort.Budget) { *done = w.enumerate(budget) },
	}
	if w.N() <= enumeration.MaxEnumerated && work > 0 {
		once.Work = []int64{work}
	}
	return once
}

func (w *Workspace) enumerate(budget *effort.Budget) bool {
	x, labels := enumerations.Get().(*enumeration.Enumeration), slices.Clone(w.Best.Labels)
	defer enumerations.Put(x)
	optimum, done := x.Solve(w.Problem, labels, w.Floor, budget)
	switch w.Submit(w.Evaluate(labels)); {
	case done && math.IsInf(optimum, 1):
		w.Refute()
	case done && w.Feasible():
		w.Raise(w.Value)
	}
	return done
}
