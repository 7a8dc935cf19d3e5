package exact

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/localcc/localcc/bound"
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio/param"
	"github.com/localcc/localcc/problem"
)

// Trees is the number of branch and bound trees that work on a decision. They
// have different strategies, and can advance at the same time.
const Trees = 2

// champion is the first of them.
const champion = 0

// FeasibilitySolver decides whether some clustering keeps every vertex within its cap.
type FeasibilitySolver struct {
	problem    *problem.Problem
	g          *graph.Graph
	room       float64
	components *graph.Partition
	pairs      *bound.PairRules
	peeler     *bound.Peeler

	caps    []float64
	refuted bool
	trees   [Trees]*tree
	tried   map[int32]bool // roots whose trees were abandoned

	// winner is the strategy that last refuted a target, and lastWork what it spent.
	winner      strategy
	lastWork    int64
	challengers uint
	rng         *rand.Rand
}

// NewFeasibilitySolver returns a FeasibilitySolver whose trees use about this much memory in all.
func NewFeasibilitySolver(p *problem.Problem, bytes float64) *FeasibilitySolver {
	return &FeasibilitySolver{problem: p, g: p.Graph, room: bytes / Trees, winner: firstStrategy(none), rng: rand.New(rand.NewPCG(0, 0))}
}

// SetTarget starts on a new decision.
func (f *FeasibilitySolver) SetTarget(caps []float64) {
	least := int64(math.MaxInt64)
	for _, t := range f.trees {
		if t != nil && t.verdict == Refuted && t.spent < least {
			f.winner, f.lastWork, least = t.strategy, t.spent, t.spent
		}
	}
	f.challengers = 0
	f.caps, f.refuted, f.trees, f.tried = caps, false, [Trees]*tree{}, map[int32]bool{}
}

// Refuted reports whether it is proven that no clustering is within the caps.
func (f *FeasibilitySolver) Refuted() bool {
	return f.refuted || slices.ContainsFunc(f.trees[:], func(t *tree) bool { return t != nil && t.verdict == Refuted })
}

// A rule refutes caps, or gives up.
type rule func(caps []float64, budget *effort.Budget) bool

// rules returns the quick rules, aimed at the vertices with the most positive
// weight and those with the most error in the best clustering known.
func (f *FeasibilitySolver) rules(byWeight, byError func(v int32) float64) []rule {
	heavy, wrong := top(f.g.N(), param.PairSuspects, byWeight), top(f.g.N(), param.PairSuspects, byError)
	var rules []rule
	if bound.CanPeel(f.g) {
		if f.peeler == nil {
			f.peeler = bound.NewPeeler(f.g)
		}
		for _, hub := range interleave(heavy[:min(param.PeeledByWeight, len(heavy))], wrong[:min(param.PeeledByError, len(wrong))]) {
			rules = append(rules, func(caps []float64, budget *effort.Budget) bool {
				return f.g.Positive(hub) > caps[hub] && f.peeler.Refute(caps, hub, budget)
			})
		}
	}
	if f.pairs == nil {
		f.pairs = bound.NewPairRules(f.problem)
	}
	suspects := interleave(heavy, wrong)
	return append(rules, func(caps []float64, budget *effort.Budget) bool { return f.pairs.Refute(caps, suspects, budget) })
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

// StartTrees starts each idle tree, in a component where errs breaks the caps. The champion has the strategy that last
// refuted a target, and runs to the end. The challenger keeps starting again with a variation of it.
func (f *FeasibilitySolver) StartTrees(errs []float64) {
	if f.components == nil {
		f.components = f.g.Components(nil)
	}
	broken := make([]bool, f.components.Len())
	for v, e := range errs {
		if !objective.Within(e, f.caps[v]) {
			broken[f.components.Of[v]] = true
		}
	}
	isRoot := func(v int32) bool {
		return v != none && broken[f.components.Of[v]] && !f.tried[v] && bound.NonSingleton(f.problem, f.caps, v)
	}
	for i, t := range f.trees {
		if t != nil && t.verdict == abandoned {
			f.tried[t.root] = true
		}
		if t != nil && (t.verdict == Refuted || t.verdict == Undecided && isRoot(t.root) && (i == champion || t.spent < f.allowance())) {
			continue
		}
		f.trees[i] = nil
		if roots := f.roots(errs, isRoot); len(roots) > 0 {
			plan := f.nextStrategy(i, roots, isRoot)
			f.trees[i] = newTree(f.problem, f.caps, plan, f.nonSingletonsNear(plan.root), f.room)
		}
	}
}

// allowance is the work that the challenger gets.
func (f *FeasibilitySolver) allowance() int64 {
	return luby(f.challengers) * max(param.ChallengerWork, int64(param.ChallengerShare*float64(f.lastWork)))
}

// roots takes in turn the vertices of most weight and those of most error.
func (f *FeasibilitySolver) roots(errs []float64, isRoot func(v int32) bool) []int32 {
	var all []int32
	for v := range int32(len(errs)) {
		if isRoot(v) {
			all = append(all, v)
		}
	}
	best := func(amount func(v int32) float64) []int32 {
		return graph.Gather(all, top(len(all), param.Roots, func(i int32) float64 { return amount(all[i]) - f.caps[all[i]] }))
	}
	return interleave(best(f.g.Positive), best(func(v int32) float64 { return errs[v] + f.g.Positive(v)*param.RootWeightShare }))
}

func (f *FeasibilitySolver) nextStrategy(tree int, roots []int32, isRoot func(v int32) bool) strategy {
	if !isRoot(f.winner.root) {
		f.winner.root = roots[0]
	}
	if tree == champion {
		return f.winner
	}
	if f.challengers++; f.challengers == 1 && f.lastWork == 0 { // for a hub that is the obstacle alone
		alone := f.winner
		alone.root, alone.lead = roots[min(1, len(roots)-1)], 1
		return alone
	}
	return f.winner.varied(roots, f.rng)
}

// nonSingletonsNear lists the vertices of v's component that cannot stay alone, the heaviest first.
func (f *FeasibilitySolver) nonSingletonsNear(v int32) []int32 {
	members := f.components.Members(f.components.Of[v])
	list := slices.DeleteFunc(slices.Clone(members), func(u int32) bool { return !bound.NonSingleton(f.problem, f.caps, u) })
	over := f.over(f.g.Positive)
	return append(graph.Gather(list, top(len(list), param.DistantCandidates, func(i int32) float64 { return over(list[i]) })), list...)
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
	if t := f.trees[i]; t != nil {
		good, t.good = t.good, nil
	}
	return good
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
	return f.trees[i] != nil && f.trees[i].verdict == Satisfied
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
