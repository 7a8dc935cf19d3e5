package subsolver

import (
	"context"
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/exact/minimax"
	"github.com/localcc/localcc/internal/search/penalty"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

var (
	rulesLabel          = portfolio.Label{Name: "peeling and pairs", Phase: "bound"}
	branchAndBoundLabel = portfolio.Label{Name: "branch and bound", Phase: "bound"}
)

// branchAndBound decides whether errors can be kept within a target. The best
// errors choose its roots, and its good clusters become hints or solutions.
type branchAndBound struct {
	portfolio.Label
	w      *Workspace
	solver *minimax.FeasibilitySolver
	// setTarget readies the trees for a round, and submit passes on their verdict.
	setTarget, submit func()

	peak       *penalty.Surrogate
	height     float64
	idleRounds int // since the peak last fell
}

// treeBytes is the memory for a tree, or for the cutting planes. Without a time limit it does
// not depend on the machine, unless the limit is tight, so that neither does the result.
func (w *Workspace) treeBytes() float64 {
	if w.Timed {
		return min(w.Memory()*param.MemoryShare, param.TimedTreeBytes)
	}
	return min(w.Memory()*param.MemoryShare, param.TreeBytes)
}

// WorstErrorRules raises the bound for minimax by the rules that need no branching.
func (w *Workspace) WorstErrorRules() portfolio.Subsolver {
	destructive := minimax.NewDestructiveBound(w.Problem, 1, 0)
	destructive.Lower = w.Bound
	return w.rules(destructive.Quick, func() { w.Raise(destructive.Lower) })
}

// WorstErrorTree is the branch and bound for minimax. The caps must be feasible.
func (w *Workspace) WorstErrorTree(peak *penalty.Surrogate) portfolio.Subsolver {
	destructive := minimax.NewDestructiveBound(w.Problem, w.trees(), w.treeBytes())
	setTarget := func() {
		destructive.Lower = w.Bound
		destructive.ChooseTarget(w.Best.Errors)
	}
	submit := func() {
		destructive.Synchronize()
		w.Raise(destructive.Lower)
	}
	return &branchAndBound{branchAndBoundLabel, w, destructive.FeasibilitySolver, setTarget, submit, peak, math.Inf(1), 0}
}

// CapRefutations returns the quick rules and the branch and bound that decide whether the caps can be met.
func (w *Workspace) CapRefutations(peak *penalty.Surrogate) (rules, tree portfolio.Subsolver) {
	solver := minimax.NewFeasibilitySolver(w.Problem, w.trees(), w.treeBytes())
	solver.SetTarget(w.Objective.Caps)
	submit := func() {
		if solver.Refuted() {
			w.Refute()
		}
	}
	setTarget := func() { solver.StartTrees(w.Best.Errors) }
	return w.rules(solver.Quick, submit), &branchAndBound{branchAndBoundLabel, w, solver, setTarget, submit, peak, math.Inf(1), 0}
}

func (w *Workspace) rules(try func(errs []float64, budget *effort.Budget), submit func()) portfolio.Subsolver {
	return &portfolio.Once{
		Label: rulesLabel, Work: []int64{max(param.QuickWork.For(w.Size()), param.LargeRulesWork.For(w.Size()))}, Submit: submit,
		Task: func(_ int, budget *effort.Budget) {
			limited, stop := w.Share(budget.Context(), param.RulesTimeShare)
			defer stop()
			try(w.Best.Errors, effort.New(limited, budget.Left()))
		},
	}
}

func (b *branchAndBound) Plan(int64) []int64 {
	if height := b.peak.Peak(b.w.Best.Errors); height < b.height {
		b.height, b.idleRounds = height, 0
	} else {
		b.idleRounds++
	}
	// Where another component has set the floor, the search usually reaches it, and no proof is needed.
	if b.idleRounds == 0 && b.w.Floor > b.w.Proven {
		return nil
	}
	b.setTarget()
	// The champion comes to have a core to itself. The challenger and the first helper share another with the searches.
	share := min(param.MostTreeShare, param.FirstTreeShare+float64(b.idleRounds)/param.TreeShareRounds)
	work := func(quanta float64) int64 { return int64(quanta * float64(b.w.quantum())) }
	rest := max(param.FirstTreeShare, share-portfolio.Cores)
	if !b.solver.Shared() {
		return []int64{work(share), work(rest)}
	}
	challenger := min(rest, max(1, param.ChallengerCoreShare*rest))
	return append([]int64{work(share), work(challenger), work(rest - challenger)}, slices.Repeat([]int64{work(share)}, b.w.trees()-3)...)
}

// trees is the champion, its challenger, and a helper for each searcher but one.
func (w *Workspace) trees() int { return w.searchers() + 1 }

func (b *branchAndBound) Run(tree int, budget *effort.Budget) { b.solver.Advance(tree, budget) }

func (b *branchAndBound) Synchronize(context.Context) {
	w := b.w
	for tree := range w.trees() {
		if good := b.solver.Take(tree); good != nil && b.solver.Satisfied(tree) {
			w.Submit(w.Evaluate(b.solver.Splice(w.Best.Labels, good)))
		} else if good != nil {
			w.Hint = good
		}
	}
	for tree := range w.samples {
		if sample := b.solver.Sample(tree); sample != nil {
			w.samples[tree] = sample
		}
	}
	b.submit()
}
