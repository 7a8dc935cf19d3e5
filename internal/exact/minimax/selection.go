package minimax

import (
	"math/rand/v2"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/bound"
	"github.com/localcc/localcc/internal/exact"
	"github.com/localcc/localcc/objective"
)

// The trees. The champion has the best strategy so far, and runs to the end. The challenger keeps starting
// again with a variation of it: on the target, which it may decide first, and on the last that was
// refuted, where it takes far less work to see that a strategy is better.
const champion, challenger = 0, 1

// selection is what the trees have learnt about strategies.
type selection struct {
	winner strategy
	// The winner refuted lastCaps with lastWork, and suspects were the vertices that it had most use of.
	lastCaps []float64
	lastWork int64
	suspects []int32

	replayed map[strategy]bool // on lastCaps
	// replaying is set while the challenger works on lastCaps. surplus is how much more than its share of work has gone there.
	replaying bool
	surplus   int64
	// challenges counts the challengers on the target.
	challenges uint
	rng        *rand.Rand
}

func newSelection() selection {
	return selection{winner: firstStrategy(none), rng: rand.New(rand.NewPCG(0, 0))}
}

func (r *selection) promote(t *tree, work int64) {
	r.winner, r.lastCaps, r.lastWork, r.replayed = t.strategy, t.caps, work, map[strategy]bool{}
	r.suspects = top(len(t.activity), Suspects, func(v int32) float64 { return float64(t.activity[v]) })
}

// selectWinner keeps the strategy that refuted the target with the least work.
func (f *FeasibilitySolver) selectWinner() {
	if f.subtreesRefuted() {
		f.promote(f.trees[champion], f.subtreeWork())
	}
	if t := f.trees[challenger]; f.says(challenger, exact.Refuted) && (!f.subtreesRefuted() || t.spent < f.lastWork) {
		f.promote(t, t.spent)
	}
	f.replaying, f.surplus, f.challenges = false, 0, 0
}

// StartTrees starts each tree that is idle or has had its time, in a component where errs breaks the caps.
func (f *FeasibilitySolver) StartTrees(errs []float64) {
	if f.Refuted() {
		return
	}
	isRoot := f.rootTest(errs)
	for i, t := range f.trees {
		if t != nil && t.verdict == abandoned {
			f.tried[t.root] = true
		}
		switch {
		case t == nil:
		case i != challenger && (t.verdict == exact.Satisfied || !isRoot(t.root)):
			f.dropSubtrees()
		case i == challenger && (t.verdict != exact.Undecided || !isRoot(t.root) || t.spent >= f.allowance()):
			f.endChallenge()
		}
	}
	if f.share(); f.trees[champion] != nil && (f.trees[challenger] != nil || f.alone) {
		return
	}
	roots := f.roots(errs, isRoot)
	if len(roots) == 0 {
		return
	}
	if !isRoot(f.winner.root) {
		f.winner.root, f.lastCaps = roots[0], nil
	}
	if f.trees[champion] == nil {
		f.start(champion, f.winner, f.caps)
	}
	if f.trees[challenger] == nil && !f.alone {
		f.challenge(roots)
	}
}

func (f *FeasibilitySolver) start(i int, plan strategy, caps []float64) {
	f.trees[i] = newTree(f.problem, caps, plan, f.nonSingletonsNear(plan.root, caps), f.room)
}

func (f *FeasibilitySolver) challenge(roots []int32) {
	plan := f.winner.varied(roots, f.rng)
	if f.replaying = f.lastCaps != nil && f.surplus <= 0 && f.lastWork > ChallengerWork; f.replaying {
		for tries := 0; f.replayed[plan] && tries < len(f.replayed); tries++ {
			plan = f.winner.varied(roots, f.rng)
		}
		f.replayed[plan] = true
		f.start(challenger, plan, f.lastCaps)
		return
	}
	if f.challenges++; f.challenges == 1 && f.lastCaps == nil { // for a hub that is the obstacle alone
		plan = f.winner
		plan.root, plan.lead = roots[min(1, len(roots)-1)], 1
	}
	f.start(challenger, plan, f.caps)
}

// allowance is the work that the challenger gets.
func (f *FeasibilitySolver) allowance() int64 {
	if f.replaying {
		return int64(WinningShare * float64(f.lastWork))
	}
	return luby(f.challenges) * max(ChallengerWork, int64(ChallengerShare*float64(f.lastWork)))
}

func (f *FeasibilitySolver) endChallenge() {
	t := f.trees[challenger]
	if f.trees[challenger] = nil; !f.replaying {
		f.surplus -= ReplaysPerChallenge * t.spent
		return
	}
	if f.surplus, f.replaying = f.surplus+t.spent, false; t.verdict != exact.Refuted || float64(t.spent) > WinningShare*float64(f.lastWork) {
		return
	}
	if f.subtreeWork() < f.lastWork || float64(t.spent) < RestartingShare*float64(f.lastWork) {
		f.dropSubtrees()
	}
	f.promote(t, t.spent)
}

// rootTest reports whether a vertex cannot stay alone, and is in a component where errs breaks the caps.
func (f *FeasibilitySolver) rootTest(errs []float64) func(v int32) bool {
	if f.components == nil {
		f.components = f.g.Components(nil)
	}
	broken := make([]bool, f.components.Len())
	for v, e := range errs {
		if !objective.Within(e, f.caps[v]) {
			broken[f.components.Of[v]] = true
		}
	}
	return func(v int32) bool {
		return v != none && broken[f.components.Of[v]] && !f.tried[v] && bound.NonSingleton(f.problem, f.caps, v)
	}
}

// roots takes in turn the suspects, the vertices of most weight and those of most error.
func (f *FeasibilitySolver) roots(errs []float64, isRoot func(v int32) bool) []int32 {
	var all, suspects []int32
	for v := range int32(len(errs)) {
		if isRoot(v) {
			all = append(all, v)
		}
	}
	for _, v := range f.suspects {
		if isRoot(v) {
			suspects = append(suspects, v)
		}
	}
	best := func(amount func(v int32) float64) []int32 {
		return graph.Gather(all, top(len(all), Roots, func(i int32) float64 { return amount(all[i]) - f.caps[all[i]] }))
	}
	return interleave(suspects, interleave(best(f.g.Positive), best(func(v int32) float64 { return errs[v] + f.g.Positive(v)*RootWeightShare })))
}
