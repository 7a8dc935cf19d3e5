package subsolver

import (
	"math"
	"slices"
	"sync"

	"github.com/localcc/localcc/exact"
	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/portfolio"
)

// enumerations are reused, as making one would take longer than most of their solves.
var enumerations = sync.Pool{New: func() any { return new(exact.Enumeration) }}

// Enumeration tries every partition of a small problem, for as long as the work
// lasts. It must be alone in its stage.
func (w *Workspace) Enumeration(work int64) portfolio.Subsolver {
	once := &portfolio.Once{Label: portfolio.Label{Name: "enumeration", Phase: "search"}, Task: w.enumerate}
	if w.N() <= exact.MaxEnumerated {
		once.Work = []int64{work}
	}
	return once
}

func (w *Workspace) enumerate(_ int, budget *effort.Budget) {
	x, labels := enumerations.Get().(*exact.Enumeration), slices.Clone(w.Best.Labels)
	defer enumerations.Put(x)
	_, done := x.Solve(w.Problem, labels, math.Inf(-1), budget)
	if w.Submit(w.Evaluate(labels)); done {
		w.Raise(w.Value)
	}
}
