package minimax

import (
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/exact"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
)

// The numbers of the trees. Any further tree is a helper.
const (
	mainTree = iota
	restartingTree
)

// FeasibilitySolver decides whether some clustering keeps every vertex within its cap.
//
// After SetCaps, a caller repeats rounds until the caps are Refuted or its clustering is within them. A round is
// StartTrees, then Advance for each tree, and then Take and Splice for each tree that is Satisfied.
type FeasibilitySolver struct {
	problem      *problem.Problem
	components   *graph.Partition // of the positive pairs; nil until the first StartTrees
	bytesPerTree float64
	selection    selection

	// The rest belongs to the present caps.
	caps           []float64
	refutedByRules bool
	trees          []*tree // nil where a tree is idle
	// finishedWork is that of the parts of the main tree's search that are done, and whose trees have been replaced.
	finishedWork int64
	// abandonedRoots are those whose trees ran out of memory.
	abandonedRoots map[int32]bool
}

// NewFeasibilitySolver returns a solver with so many trees, which use about this much memory in all.
// Tree 0 is the main tree, tree 1 the restarting tree, and the others are helpers.
func NewFeasibilitySolver(p *problem.Problem, trees int, bytes float64) *FeasibilitySolver {
	return &FeasibilitySolver{
		problem:      p,
		bytesPerTree: bytes / float64(trees),
		selection:    newSelection(),
		trees:        make([]*tree, max(trees, restartingTree+1)),
	}
}

// SetCaps starts on a new decision. Only what the trees have learnt about strategies carries over.
func (f *FeasibilitySolver) SetCaps(caps []float64) {
	f.keepQuickestStrategy()
	f.caps = caps
	f.refutedByRules = false
	clear(f.trees)
	f.finishedWork = 0
	f.abandonedRoots = map[int32]bool{}
}

// Quick tries the rules that need no branching, given the errors of the best clustering known.
func (f *FeasibilitySolver) Quick(errs []float64, budget *effort.Budget) {
	excess := func(v int32) float64 { return errs[v] - f.caps[v] }
	for _, rule := range quickRules(f.problem, f.excessAlone, excess) {
		if f.refutedByRules || budget.Out() {
			return
		}
		f.refutedByRules = rule(f.caps, budget)
	}
}

// excessAlone is how far v would be above its cap in a cluster of its own.
func (f *FeasibilitySolver) excessAlone(v int32) float64 {
	return f.problem.Graph.Positive(v) - f.caps[v]
}

// Advance works on one tree. Different trees may advance at the same time.
func (f *FeasibilitySolver) Advance(i int, budget *effort.Budget) {
	if f.trees[i] != nil {
		f.trees[i].advance(budget)
	}
}

// Refuted reports whether it is proven that no clustering is within the caps.
func (f *FeasibilitySolver) Refuted() bool {
	return f.refutedByRules || f.mainSearchRefuted() || f.verdictOf(restartingTree) == exact.Refuted
}

// Satisfied reports whether a tree's good clusters hold every hub of its component.
func (f *FeasibilitySolver) Satisfied(i int) bool { return f.verdictOf(i) == exact.Satisfied }

func (f *FeasibilitySolver) verdictOf(i int) exact.Verdict {
	if f.trees[i] == nil {
		return exact.Undecided
	}
	return f.trees[i].verdict
}

// Take returns the good clusters that a tree has found since the last call, or nil.
// A cluster is good if each of its members is within its cap.
func (f *FeasibilitySolver) Take(i int) [][]int32 {
	if f.trees[i] == nil {
		return nil
	}
	good := f.trees[i].good
	f.trees[i].good = nil
	return good
}

// Sample returns the open clusters that a tree's LP has now, or nil. A tree spends its time where refuting is
// hardest, so these clusters tend to be near a good clustering.
func (f *FeasibilitySolver) Sample(i int) [][]int32 {
	if t := f.trees[i]; t != nil && t.running() {
		return t.round()
	}
	return nil
}

// Splice returns labels with good clusters put in. Any other cluster of their component that then has a member above
// its cap is dissolved. So the good clusters of a Satisfied tree bring its whole component within the caps.
func (f *FeasibilitySolver) Splice(labels []int32, good [][]int32) []int32 {
	n := int32(len(labels))
	spliced := slices.Clone(labels)
	for j, members := range good {
		for _, v := range members {
			spliced[v] = n + int32(j)
		}
	}
	spliced = graph.Compact(spliced)
	component := f.components.Of[good[0][0]]
	dissolved := make([]bool, n)
	for v, e := range f.problem.Graph.Errors(spliced) {
		if !objective.Within(e, f.caps[v]) && f.components.Of[v] == component {
			dissolved[spliced[v]] = true
		}
	}
	for v := range n {
		if !dissolved[spliced[v]] {
			continue
		}
		spliced[v] = n + v
		if block := f.problem.Rules.Block(v); block != nil {
			spliced[v] = n + block[0]
		}
	}
	return graph.Compact(spliced)
}
