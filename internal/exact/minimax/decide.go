package minimax

import (
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/exact"
	"github.com/localcc/localcc/internal/exact/backtracking"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
)

// Decide looks for a clustering of a small problem within the caps, on one thread, given one that the rules allow.
func Decide(p *problem.Problem, caps []float64, start problem.Solution, bytes float64, budget *effort.Budget) (verdict exact.Verdict, labels []int32) {
	if backtracking.CanBacktrack(p) {
		work := int64(BacktrackingShare * float64(budget.Left()))
		if budget.Lend(work, func(share *effort.Budget) { verdict, labels = backtracking.Backtrack(p.Graph, caps, share) }); verdict != exact.Undecided {
			return verdict, labels
		}
	}
	f := NewFeasibilitySolver(p, 1, bytes)
	f.SetTarget(caps)
	for within := (objective.Objective{Caps: caps}); within.Over(start.Errors) != nil; {
		f.StartTrees(start.Errors)
		budget.Spend(TreeSetupWork * int(p.Size()))
		switch f.Advance(champion, budget); {
		case f.Refuted():
			return exact.Refuted, nil
		case !f.Satisfied(champion):
			return exact.Undecided, nil
		}
		start = p.Evaluate(f.Splice(start.Labels, f.Take(champion)))
	}
	return exact.Satisfied, start.Labels
}
