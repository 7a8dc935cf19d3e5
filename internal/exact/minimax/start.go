package minimax

import (
	"slices"

	"github.com/localcc/localcc/internal/bound"
	"github.com/localcc/localcc/internal/exact"
	"github.com/localcc/localcc/objective"
)

// StartTrees readies the trees for a round, given the errors of the best clustering known. It replaces each tree that
// is done or has had its time, with a tree in a component where those errors break the caps.
func (f *FeasibilitySolver) StartTrees(errs []float64) {
	if f.Refuted() {
		return
	}
	canBeRoot := f.rootTest(errs)
	f.stopTrees(canBeRoot)
	f.shareBranches()
	startMain := f.trees[mainTree] == nil
	restart := f.trees[restartingTree] == nil
	if !startMain && !restart {
		return
	}
	roots := f.roots(errs, canBeRoot)
	if len(roots) == 0 {
		return
	}
	if !canBeRoot(f.selection.best.root) {
		f.selection.best.root = roots[0]
		f.selection.untried = true
	}
	if startMain {
		f.trees[mainTree] = f.newTree(f.selection.best)
	}
	if restart {
		s := f.selection.nextRestart(roots)
		f.trees[restartingTree] = f.newTree(s)
	}
}

// stopTrees removes the trees that have nothing more to do.
func (f *FeasibilitySolver) stopTrees(canBeRoot func(v int32) bool) {
	for i, t := range f.trees {
		if t == nil {
			continue
		}
		root := t.strategy.root
		if t.outOfMemory && t.verdict == exact.Undecided {
			f.abandonedRoots[root] = true
		}
		if i == restartingTree {
			if !t.running() || !canBeRoot(root) || t.spent >= f.selection.restartWork() {
				f.trees[i] = nil
			}
		} else if t.verdict == exact.Satisfied || !canBeRoot(root) {
			f.dropMainSearch()
		}
	}
}

// rootTest returns the test of whether a vertex can be a root. A root is a hub, in a component where errs breaks the
// caps, at which no tree has run out of memory.
func (f *FeasibilitySolver) rootTest(errs []float64) func(v int32) bool {
	if f.components == nil {
		f.components = f.problem.Graph.Components(nil)
	}
	broken := make([]bool, f.components.Len())
	for v, e := range errs {
		if !objective.Within(e, f.caps[v]) {
			broken[f.components.Of[v]] = true
		}
	}
	return func(v int32) bool {
		return v != none && broken[f.components.Of[v]] && !f.abandonedRoots[v] &&
			bound.NonSingleton(f.problem, f.caps, v)
	}
}

// roots lists the most promising roots. It takes in turn those that the last refutation used most,
// those of most positive weight, and those of most error.
func (f *FeasibilitySolver) roots(errs []float64, canBeRoot func(v int32) bool) []int32 {
	var all []int32
	for v := range int32(len(errs)) {
		if canBeRoot(v) {
			all = append(all, v)
		}
	}
	mostUsed := slices.DeleteFunc(slices.Clone(f.selection.mostUsed), func(v int32) bool { return !canBeRoot(v) })
	heaviest := topOf(all, startingVertices, f.excessAlone)
	worst := topOf(all, startingVertices, func(v int32) float64 { return errs[v] - f.caps[v] })
	return interleave(mostUsed, interleave(heaviest, worst))
}

func (f *FeasibilitySolver) newTree(s strategy) *tree {
	members := slices.Clone(f.components.Members(f.components.Of[s.root]))
	hubs := slices.DeleteFunc(members, func(v int32) bool { return !bound.NonSingleton(f.problem, f.caps, v) })
	heaviestFirst := append(topOf(hubs, distantHubs, f.excessAlone), hubs...)
	return newTree(newDomain(f.problem, f.caps), s, heaviestFirst, f.bytesPerTree)
}
