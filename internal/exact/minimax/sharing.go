package minimax

import (
	"slices"

	"github.com/localcc/localcc/internal/exact"
)

// The main tree and the helpers make up the main search. An idle one takes over the side of a branching that a busy one
// has left for later. The caps are refuted once every tree of the main search has refuted its own branches.

// The main search takes on helpers after workBeforeHelpers. Before that, they would find too little to take over.
const workBeforeHelpers = 3e8

// mainSearch yields the main tree and the helpers, with their numbers. Some may be nil.
func (f *FeasibilitySolver) mainSearch(yield func(int, *tree) bool) {
	for i, t := range f.trees {
		if i == restartingTree {
			continue
		}
		if !yield(i, t) {
			return
		}
	}
}

func (f *FeasibilitySolver) mainSearchRefuted() bool {
	for _, t := range f.mainSearch {
		if t != nil && t.verdict != exact.Refuted && !t.superseded() {
			return false
		}
	}
	return f.trees[mainTree] != nil
}

func (f *FeasibilitySolver) mainSearchWork() int64 {
	work := f.finishedWork
	for _, t := range f.mainSearch {
		if t != nil {
			work += t.spent
		}
	}
	return work
}

func (f *FeasibilitySolver) dropMainSearch() {
	for i := range f.mainSearch {
		f.trees[i] = nil
	}
	f.finishedWork = 0
}

// HasHelpers reports whether the main tree has worked long enough to have helpers.
func (f *FeasibilitySolver) HasHelpers() bool { return f.mainSearchWork() > workBeforeHelpers }

// shareBranches gives each idle tree of the main search a branch of a busy one.
func (f *FeasibilitySolver) shareBranches() {
	if !f.HasHelpers() {
		return
	}
	for i, t := range f.mainSearch {
		if isBusy(t) {
			continue
		}
		donor := f.donor()
		if donor == nil {
			return
		}
		if t != nil {
			f.finishedWork += t.spent
		}
		f.trees[i] = donor.donate(f.bytesPerTree)
	}
}

func isBusy(t *tree) bool { return t != nil && t.running() && !t.superseded() }

// donor returns the busy tree of the main search that has the most sides left, or nil if none has any.
func (f *FeasibilitySolver) donor() (donor *tree) {
	most := 0
	for _, t := range f.mainSearch {
		if isBusy(t) && t.sidesLeft() > most {
			donor, most = t, t.sidesLeft()
		}
	}
	return donor
}

// sidesLeft counts the branchings whose second side is still to come.
func (t *tree) sidesLeft() (count int) {
	for _, f := range t.frames[:t.depth] {
		if f.hasSecond {
			count++
		}
	}
	return count
}

// donate returns a new tree for the highest side that is still to come, which t then leaves out.
func (t *tree) donate(bytes float64) *tree {
	depth := slices.IndexFunc(t.frames, func(f frame) bool { return f.hasSecond })
	f := &t.frames[depth]
	f.hasSecond = false

	d := t.domain.clone()
	other := treeAt(d, t.strategy, t.hubs, bytes-clusterBytes(d.g)*float64(len(d.clusters)))
	copy(other.relaxation.usage, t.relaxation.usage)
	other.donorTrials = slices.Clone(t.donorTrials)
	if t.inTrial() && t.trial.depth < depth {
		other.donorTrials = append(other.donorTrials, t.trial.takenBack)
	}
	other.restore(f)
	alive := other.descend(f.second)
	if !alive {
		other.verdict = exact.Refuted
	}
	return other
}

// superseded reports whether t was donated from inside a trial that has since been taken back.
// The donor then covers t's nodes again.
func (t *tree) superseded() bool {
	return slices.ContainsFunc(t.donorTrials, func(takenBack *bool) bool { return *takenBack })
}
