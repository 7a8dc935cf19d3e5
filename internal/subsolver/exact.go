package subsolver

import (
	"math"
	"slices"
	"sync"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/exact/enumeration"
	"github.com/localcc/localcc/internal/exact/matching"
	"github.com/localcc/localcc/portfolio"
)

// This file has the subsolvers that solve a special kind of problem outright.

// enumerations are reused, as making one would take longer than most of their solves.
var enumerations = sync.Pool{New: func() any { return new(enumeration.Solver) }}

// Enumeration tries every partition of a small problem. If the work is enough for that, it calls finished,
// which may be nil.
func (w *Workspace) Enumeration(work int64, finished func()) portfolio.Subsolver {
	if w.Problem.N() > enumeration.MaxEnumerated || work == 0 {
		return nil
	}
	in := w.Incumbent
	return portfolio.Once(enumerationLabel, work, func(budget *effort.Budget) func() {
		solver := enumerations.Get().(*enumeration.Solver)
		defer enumerations.Put(solver)
		labels := slices.Clone(w.best().Labels)
		optimum, done := solver.Solve(w.Problem, labels, in.Elsewhere, budget)
		found := w.Evaluate(labels)
		if !done {
			return w.submitting(found)
		}
		return func() {
			in.Submit(found)
			if math.IsInf(optimum, 1) {
				in.Refute()
			} else if in.Feasible() {
				in.Raise(w.value())
			}
			if finished != nil {
				finished()
			}
		}
	})
}

// matchingWork is many times what the augmenting paths take on records.
var matchingWork = effort.Scaled{Fixed: 1e9, PerSize: 2000}

// Matching solves a total exactly, if a cluster may hold only one vertex from each of two sources.
func (w *Workspace) Matching() portfolio.Subsolver {
	inFirstSource, applies := matching.TwoSources(w.Problem)
	if !applies {
		return nil
	}
	return portfolio.Once(matchingLabel, matchingWork.For(w.size()), func(budget *effort.Budget) func() {
		labels, bound := matching.Solve(w.Problem, inFirstSource, budget)
		return w.submittingBoth(w.Evaluate(labels), bound)
	})
}
