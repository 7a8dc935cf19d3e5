package subsolver

import (
	"context"
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/exact/minimax"
	"github.com/localcc/localcc/portfolio"
)

// branchAndBound decides whether the errors can be kept within some caps: the user's, or those of one level after
// another. The clusters that it finds on the way go to the searches.
type branchAndBound struct {
	portfolio.Label
	peak   *Peak
	solver *minimax.FeasibilitySolver
	// prepare readies the trees for a round, and submit passes on their verdict.
	prepare, submit func()

	// idleRounds counts the rounds since the peak fell to lowest.
	idleRounds int
	lowest     float64
}

// BranchAndBound raises the bound for minimax, or decides whether the caps can be met.
func (p *Peak) BranchAndBound() portfolio.Subsolver {
	w := p.w
	b := &branchAndBound{Label: branchAndBoundLabel, peak: p, lowest: math.Inf(1)}
	if p.capsSolver != nil {
		b.solver = p.capsSolver
		b.prepare = func() { p.capsSolver.StartTrees(w.best().Errors) }
		b.submit = p.submitRefutation
		return b
	}
	levels := minimax.NewDestructiveBound(w.Problem, w.trees(), w.Settings.treeBytes())
	b.solver = levels.FeasibilitySolver
	b.prepare = func() {
		levels.Bound = w.Incumbent.Target()
		levels.ChooseLevel(w.best().Errors)
	}
	b.submit = func() {
		levels.Synchronize()
		w.Incumbent.Raise(levels.Bound)
	}
	return b
}

// trees counts the main tree, one that tries other strategies, and the main tree's helpers.
func (w *Workspace) trees() int { return len(w.allSearchers()) + 1 }

// A tree's work in a round is a multiple of a search's. It grows while the searches find nothing, as the value is then
// likely right and only the proof is missing.
const (
	// firstTreeShare favours the searches at first, as users judge the clustering before the bound.
	firstTreeShare = 0.5
	// idleRoundsPerShare adds one to the multiple.
	idleRoundsPerShare = 8
	// mostTreeShare still leaves the searches a chance.
	mostTreeShare = 12
	// trialShare of the second core's work stays with trying other strategies, once the main tree has helpers.
	trialShare = 0.2
)

func (b *branchAndBound) Plan(int64) []int64 {
	w := b.peak.w
	b.idleRounds++
	if height := b.peak.height(); height < b.lowest {
		b.lowest = height
		b.idleRounds = 0
	}
	// Where another component sets the target, the searches usually reach it, and no proof is needed.
	if b.idleRounds == 0 && w.Incumbent.Elsewhere > w.Incumbent.Bound {
		return nil
	}
	b.prepare()
	work := func(share float64) int64 { return int64(share * float64(w.quantum())) }
	// The main tree comes to have a core to itself. The other trees share the second core with the searches.
	main := min(mostTreeShare, firstTreeShare+float64(b.idleRounds)/idleRoundsPerShare)
	second := max(firstTreeShare, main-portfolio.Cores)
	if !b.solver.HasHelpers() {
		return []int64{work(main), work(second)}
	}
	trial := min(second, max(1, trialShare*second))
	tasks := []int64{work(main), work(trial), work(second - trial)}
	return append(tasks, slices.Repeat([]int64{work(main)}, w.trees()-len(tasks))...)
}

func (b *branchAndBound) Run(tree int, budget *effort.Budget) { b.solver.Advance(tree, budget) }

func (b *branchAndBound) Synchronize(context.Context) {
	p, w := b.peak, b.peak.w
	for tree := range w.trees() {
		good := b.solver.Take(tree)
		if good != nil && b.solver.Satisfied(tree) {
			accepted := w.Incumbent.Submit(w.Evaluate(b.solver.Splice(w.best().Labels, good)))
			p.treeFoundBest = p.treeFoundBest || accepted
		} else if good != nil {
			p.hint = good
		}
	}
	for tree := range p.samples {
		if sample := b.solver.Sample(tree); sample != nil {
			p.samples[tree] = sample
		}
	}
	b.submit()
}
