package minimax

import (
	"cmp"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/bound"
	"github.com/localcc/localcc/internal/bound/rules"
	"github.com/localcc/localcc/internal/exact"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
)

// FeasibilitySolver decides whether some clustering keeps every vertex within its cap.
type FeasibilitySolver struct {
	problem    *problem.Problem
	g          *graph.Graph
	room       float64
	components *graph.Partition
	pairs      *rules.PairRules
	peeler     *rules.Peeler

	caps    []float64
	refuted bool
	alone   bool // there is only the champion
	trees   []*tree
	// finishedWork is that of the subtrees that have been replaced.
	finishedWork int64
	tried        map[int32]bool // roots whose trees were abandoned
	selection
}

// NewFeasibilitySolver returns a FeasibilitySolver with so many trees, which can advance at the same time and use about
// this much memory in all. The first is the champion, the second its challenger, and the others help the champion.
func NewFeasibilitySolver(p *problem.Problem, trees int, bytes float64) *FeasibilitySolver {
	return &FeasibilitySolver{problem: p, g: p.Graph, trees: make([]*tree, max(trees, challenger+1)), alone: trees == 1, room: bytes / float64(trees), selection: newSelection()}
}

// SetTarget starts on a new decision.
func (f *FeasibilitySolver) SetTarget(caps []float64) {
	f.selectWinner()
	clear(f.trees)
	f.caps, f.refuted, f.finishedWork, f.tried = caps, false, 0, map[int32]bool{}
}

// Refuted reports whether it is proven that no clustering is within the caps.
func (f *FeasibilitySolver) Refuted() bool {
	return f.refuted || f.subtreesRefuted() || f.says(challenger, exact.Refuted)
}

// A rule refutes caps, or gives up.
type rule func(caps []float64, budget *effort.Budget) bool

// rules returns the quick rules, aimed at the vertices with the most positive
// weight and those with the most error in the best clustering known.
func (f *FeasibilitySolver) rules(byWeight, byError func(v int32) float64) []rule {
	heavy, wrong := top(f.g.N(), PairSuspects, byWeight), top(f.g.N(), PairSuspects, byError)
	var quick []rule
	if rules.CanPeel(f.g) {
		if f.peeler == nil {
			f.peeler = rules.NewPeeler(f.g)
		}
		for _, hub := range interleave(heavy[:min(PeeledByWeight, len(heavy))], wrong[:min(PeeledByError, len(wrong))]) {
			quick = append(quick, func(caps []float64, budget *effort.Budget) bool {
				return f.g.Positive(hub) > caps[hub] && f.peeler.Refute(caps, hub, budget)
			})
		}
	}
	if f.pairs == nil {
		f.pairs = rules.NewPairRules(f.problem)
	}
	suspects := interleave(heavy, wrong)
	return append(quick, func(caps []float64, budget *effort.Budget) bool { return f.pairs.Refute(caps, suspects, budget) })
}

// Quick tries the rules that need no branching, given the best errors known.
func (f *FeasibilitySolver) Quick(errs []float64, budget *effort.Budget) {
	for _, refutes := range f.rules(f.over(f.g.Positive), f.over(func(v int32) float64 { return errs[v] })) {
		f.refuted = f.refuted || !budget.Out() && refutes(f.caps, budget)
	}
}

func (f *FeasibilitySolver) over(amount func(v int32) float64) func(v int32) float64 {
	return func(v int32) float64 { return amount(v) - f.caps[v] }
}

// nonSingletonsNear lists the vertices of v's component that cannot stay alone, the heaviest first.
func (f *FeasibilitySolver) nonSingletonsNear(v int32, caps []float64) []int32 {
	members := f.components.Members(f.components.Of[v])
	list := slices.DeleteFunc(slices.Clone(members), func(u int32) bool { return !bound.NonSingleton(f.problem, caps, u) })
	over := f.over(f.g.Positive)
	return append(graph.Gather(list, top(len(list), DistantCandidates, func(i int32) float64 { return over(list[i]) })), list...)
}

// Advance works on one tree. Different trees may advance at the same time.
func (f *FeasibilitySolver) Advance(i int, budget *effort.Budget) {
	if f.trees[i] != nil {
		f.trees[i].advance(budget)
	}
}

// Take returns the clusters that a tree has found since the last call, in which
// every member is within its cap.
func (f *FeasibilitySolver) Take(i int) (good [][]int32) {
	if t := f.trees[i]; t != nil && (i != challenger || !f.replaying) {
		good, t.good = t.good, nil
	}
	return good
}

// Sample returns the open clusters that a tree's LP has now. A tree spends its time where refuting is hardest, so these tend to be near a good clustering.
func (f *FeasibilitySolver) Sample(i int) [][]int32 {
	if t := f.trees[i]; t != nil && t.verdict == exact.Undecided {
		return t.round()
	}
	return nil
}

// Splice returns labels with the good clusters put in. Any other cluster that then
// has a member above its cap is dissolved, so clusters that hold every vertex
// that cannot stay alone give a clustering within the caps.
func (f *FeasibilitySolver) Splice(labels []int32, good [][]int32) []int32 {
	n := int32(len(labels))
	spliced := slices.Clone(labels)
	for j, members := range good {
		for _, v := range members {
			spliced[v] = n + int32(j)
		}
	}
	spliced = graph.Compact(spliced)
	dissolved := make([]bool, n)
	for v, e := range f.g.Errors(spliced) {
		if !objective.Within(e, f.caps[v]) && f.components.Of[v] == f.components.Of[good[0][0]] {
			dissolved[spliced[v]] = true
		}
	}
	for v, c := range spliced {
		if dissolved[c] {
			if spliced[v] = n + int32(v); f.problem.Rules.Block(int32(v)) != nil {
				spliced[v] = n + f.problem.Rules.Block(int32(v))[0]
			}
		}
	}
	return graph.Compact(spliced)
}

// Satisfied reports whether a tree's good clusters solve its component.
func (f *FeasibilitySolver) Satisfied(i int) bool {
	return f.says(i, exact.Satisfied)
}

// says reports whether a tree has a verdict on the target.
func (f *FeasibilitySolver) says(i int, verdict exact.Verdict) bool {
	return f.trees[i] != nil && f.trees[i].verdict == verdict && (i != challenger || !f.replaying)
}

// top returns the k of 0..n-1 with the highest keys, highest first.
func top(n, k int, key func(v int32) float64) []int32 {
	var best []int32
	trim := func() {
		slices.SortStableFunc(best, func(u, v int32) int { return cmp.Compare(key(v), key(u)) })
		best = best[:min(k, len(best))]
	}
	for v, full := int32(0), false; int(v) < n; v++ {
		if full && key(v) <= key(best[k-1]) {
			continue
		}
		if best = append(best, v); len(best) == 2*k {
			trim()
			full = true
		}
	}
	trim()
	return best
}

// interleave takes from a and b in turn, without repeats.
func interleave(a, b []int32) (both []int32) {
	seen := map[int32]bool{}
	for i := range max(len(a), len(b)) {
		for _, list := range [2][]int32{a, b} {
			if i < len(list) && !seen[list[i]] {
				seen[list[i]], both = true, append(both, list[i])
			}
		}
	}
	return both
}
