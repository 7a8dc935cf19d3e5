package minimax

import (
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/exact"
	"github.com/localcc/localcc/internal/exact/backtracking"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
)

// TreeSetupWork is the work of cutting out a part and starting a tree on it, for each unit of the part's size.
const TreeSetupWork = 50

// On a thin graph, backtracking gets backtrackingShare of the work before the tree starts.
const backtrackingShare = 0.3

// Decide looks for a clustering of a small problem within the caps, on one thread and in about so many bytes.
// The rules must allow start. The labels are nil unless the verdict is Satisfied.
func Decide(
	p *problem.Problem, caps []float64, start problem.Solution, bytes float64, budget *effort.Budget,
) (verdict exact.Verdict, labels []int32) {
	if backtracking.CanBacktrack(p) {
		work := int64(backtrackingShare * float64(budget.Left()))
		budget.Lend(work, func(share *effort.Budget) { verdict, labels = backtracking.Backtrack(p.Graph, caps, share) })
		if verdict != exact.Undecided {
			return verdict, labels
		}
	}
	f := NewFeasibilitySolver(p, 1, bytes)
	f.SetTarget(caps)
	capped := objective.Objective{Caps: caps}
	best := start
	for capped.Over(best.Errors) != nil { // each turn settles one component
		f.StartTrees(best.Errors)
		budget.Spend(TreeSetupWork * int(p.Size()))
		f.Advance(mainTree, budget)
		if f.Refuted() {
			return exact.Refuted, nil
		}
		if !f.Satisfied(mainTree) {
			return exact.Undecided, nil
		}
		good := f.Take(mainTree)
		best = p.Evaluate(f.Splice(best.Labels, good))
	}
	return exact.Satisfied, best.Labels
}
