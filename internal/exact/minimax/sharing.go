package minimax

import (
	"slices"

	"github.com/localcc/localcc/internal/exact"
)

// The champion shares its nodes with the helpers, which are the trees after the challenger. Each takes
// over the side of a branching that another has left for later, and the target is refuted once all are.

// subtrees yields the champion and the helpers, which search one tree between them.
func (f *FeasibilitySolver) subtrees(yield func(int, *tree) bool) {
	for i, t := range f.trees {
		if i != challenger && !yield(i, t) {
			return
		}
	}
}

func (f *FeasibilitySolver) subtreesRefuted() bool {
	for _, t := range f.subtrees {
		if t != nil && t.verdict != exact.Refuted && !t.superseded() {
			return false
		}
	}
	return f.trees[champion] != nil
}

// Shared reports whether the champion has worked long enough to have helpers.
func (f *FeasibilitySolver) Shared() bool { return f.subtreeWork() > SharedWork }

func (f *FeasibilitySolver) subtreeWork() int64 {
	work := f.finishedWork
	for _, t := range f.subtrees {
		if t != nil {
			work += t.spent
		}
	}
	return work
}

func (f *FeasibilitySolver) dropSubtrees() {
	for i := range f.subtrees {
		f.trees[i] = nil
	}
	f.finishedWork = 0
}

// share gives each idle helper, or the champion, the highest branching of the busy one that has the most left.
func (f *FeasibilitySolver) share() {
	busy := func(t *tree) bool { return t != nil && t.verdict == exact.Undecided && !t.superseded() }
	for i, idle := range f.subtrees {
		var donor *tree
		for _, t := range f.subtrees {
			if busy(t) && t.sidesLeft() > 0 && (donor == nil || t.sidesLeft() > donor.sidesLeft()) {
				donor = t
			}
		}
		if busy(idle) || donor == nil || !f.Shared() {
			continue
		}
		if f.trees[i] = donor.donate(f.room); idle != nil {
			f.finishedWork += idle.spent
		}
	}
}

// donate returns a tree for the highest side that is still to come, which this one then leaves out.
func (t *tree) donate(room float64) *tree {
	depth := slices.IndexFunc(t.frames, func(f frame) bool { return f.second != unseen })
	f := &t.frames[depth]
	other := &tree{
		relaxation: newRelaxation(t.problem, t.caps, t.strategy, room-bytesPerShare*float64(t.g.N()*len(t.clusters))),
		policy:     policy{strategy: t.strategy, nonSingletons: t.nonSingletons, trial: none, pending: f.pending},
		within:     slices.Clone(t.within),
	}
	if t.trial != none && t.trial < depth {
		other.within = append(other.within, t.takenBack)
	}
	other.domain, other.activity = t.clone(), slices.Clone(t.activity)
	other.undo(f.trail)
	other.start.copyFrom(&f.start)
	if !other.descend(f.column, f.second) {
		other.verdict = exact.Refuted
	}
	f.second = unseen
	return other
}

// superseded reports whether the tree came out of a trial that has been taken back, so that another has its nodes again.
func (t *tree) superseded() bool {
	return slices.ContainsFunc(t.within, func(takenBack *bool) bool { return *takenBack })
}

func (d *domain) clone() domain {
	c := *d
	c.clusters, c.spare = nil, nil
	c.clusterOf, c.trail, c.watched, c.isWatched = slices.Clone(d.clusterOf), slices.Clone(d.trail), slices.Clone(d.watched), slices.Clone(d.isWatched)
	for _, from := range d.clusters {
		c.clusters = append(c.clusters, &openCluster{
			status: slices.Clone(from.status), columns: slices.Clone(from.columns), members: slices.Clone(from.members), seen: slices.Clone(from.seen),
			x: slices.Clone(from.x), size: from.size, link: slices.Clone(from.link), load: slices.Clone(from.load),
		})
	}
	return c
}

// sidesLeft counts the branchings whose second side is still to come.
func (t *tree) sidesLeft() (count int) {
	for _, f := range t.frames[:t.depth] {
		if f.second != unseen {
			count++
		}
	}
	return count
}
