package minimax

import (
	"math/bits"
	"math/rand/v2"

	"github.com/localcc/localcc/internal/exact"
)

// The restarting tree starts again and again, each time with a variation of the best strategy. One of its runs may
// decide the caps before the main tree does, and the strategy of that run then becomes the best.

const (
	// leastRestartWork is enough for some hundred nodes.
	leastRestartWork = 4e7
	// A short run gets restartShare of the work of the last refutation.
	// Most strategies that win are several times quicker.
	restartShare = 0.3
	// mostUsedRoots is how many of the vertices that the last refutation used most may be roots.
	mostUsedRoots = 3
)

// selection is what the trees have learnt about strategies.
type selection struct {
	// The best strategy made the last refutation with lastWork, and used the rows of the vertices in mostUsed most.
	best     strategy
	lastWork int64
	mostUsed []int32
	untried  bool // whether best has refuted nothing since it got its root

	restarts uint // at the present caps
	rng      *rand.Rand
}

func newSelection() selection {
	return selection{best: firstStrategy(none), rng: rand.New(rand.NewPCG(0, 0))}
}

// adopt makes a tree's strategy the best, given the work with which the tree refuted its caps.
func (s *selection) adopt(t *tree, work int64) {
	usage := t.relaxation.usage
	s.best = t.strategy
	s.lastWork = work
	s.mostUsed = top(len(usage), mostUsedRoots, func(v int32) float64 { return float64(usage[v]) })
	s.untried = false
}

// nextRestart returns the strategy for the next run of the restarting tree.
func (s *selection) nextRestart(roots []int32) strategy {
	next := s.best.varied(roots, s.rng)
	s.restarts++
	if s.restarts == 1 && s.untried { // see first whether the second root is the obstacle by itself
		next = s.best
		next.root = roots[min(1, len(roots)-1)]
		next.assignedFirst = 1
	}
	return next
}

// restartWork is the work that the present run of the restarting tree gets.
func (s *selection) restartWork() int64 {
	return luby(s.restarts) * max(leastRestartWork, int64(restartShare*float64(s.lastWork)))
}

// luby is term i, from 1, of the sequence 1, 1, 2, 1, 1, 2, 4 ... of Luby, Sinclair and Zuckerman (1993).
// Restarts of these lengths lose only a logarithmic factor against the best length, which is not known.
func luby(i uint) int64 {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len(i)-1) - 1
	}
	return int64(i+1) / 2
}

// keepQuickestStrategy ends the selection at the present caps. It adopts the strategy, if any, that refuted them with
// the least work.
func (f *FeasibilitySolver) keepQuickestStrategy() {
	s := &f.selection
	mainRefuted := f.mainSearchRefuted()
	if mainRefuted {
		s.adopt(f.trees[mainTree], f.mainSearchWork())
	}
	t := f.trees[restartingTree]
	if f.verdictOf(restartingTree) == exact.Refuted && (!mainRefuted || t.spent < s.lastWork) {
		s.adopt(t, t.spent)
	}
	s.restarts = 0
}
