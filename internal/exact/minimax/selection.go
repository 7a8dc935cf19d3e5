package minimax

import (
	"math/bits"
	"math/rand/v2"

	"github.com/localcc/localcc/internal/exact"
)

// The restarting tree starts again and again, each time with a variation of the best strategy. Some of its runs are
// attempts at the present caps, which it may decide before the main tree does. The others are benchmarks on the caps
// that were refuted last, where it takes far less work to see that a strategy is quicker.

const (
	// The benchmarks get benchmarkWorkRatio times the work of the attempts.
	benchmarkWorkRatio = 2
	// A benchmark's strategy becomes the best if it needs at most winningShare of the best one's work.
	winningShare = 0.75
	// If it needs under restartingShare, the main tree starts again with it, however far that tree has come.
	restartingShare = 0.5
	// leastAttemptWork is enough for some hundred nodes.
	leastAttemptWork = 4e7
	// A short attempt gets attemptShare of the work of the last refutation.
	// Most strategies that win are several times quicker.
	attemptShare = 0.3
	// mostUsedRoots is how many of the vertices that the last refutation used most may be roots.
	mostUsedRoots = 3
)

// selection is what the trees have learnt about strategies.
type selection struct {
	// The best strategy refuted lastCaps with lastWork, and made most use of the rows of the vertices in mostUsed.
	// lastCaps is nil if that strategy has refuted nothing.
	best     strategy
	lastCaps []float64
	lastWork int64
	mostUsed []int32

	benchmarked  map[strategy]bool // on lastCaps
	benchmarking bool              // whether the restarting tree is on lastCaps now
	// benchmarkCredit is the work that the benchmarks are owed, for the attempts so far at the present caps.
	benchmarkCredit int64
	attempts        uint // at the present caps
	rng             *rand.Rand
}

func newSelection() selection {
	return selection{best: firstStrategy(none), rng: rand.New(rand.NewPCG(0, 0))}
}

// adopt makes a tree's strategy the best, given the work with which the tree refuted its caps.
func (s *selection) adopt(t *tree, work int64) {
	usage := t.relaxation.usage
	s.best = t.strategy
	s.lastCaps = t.domain.caps
	s.lastWork = work
	s.mostUsed = top(len(usage), mostUsedRoots, func(v int32) float64 { return float64(usage[v]) })
	s.benchmarked = map[strategy]bool{}
}

// moveRoot gives the best strategy another root, with which it has refuted nothing.
func (s *selection) moveRoot(root int32) {
	s.best.root = root
	s.lastCaps = nil
}

// nextRestart returns the strategy and the caps for the next run of the restarting tree.
func (s *selection) nextRestart(roots []int32, presentCaps []float64) (strategy, []float64) {
	next := s.best.varied(roots, s.rng)
	s.benchmarking = s.lastCaps != nil && s.benchmarkCredit >= 0 && s.lastWork > leastAttemptWork
	if s.benchmarking {
		for tries := 0; s.benchmarked[next] && tries < len(s.benchmarked); tries++ {
			next = s.best.varied(roots, s.rng)
		}
		s.benchmarked[next] = true
		return next, s.lastCaps
	}
	s.attempts++
	if s.attempts == 1 && s.lastCaps == nil { // see first whether the second root is the obstacle by itself
		next = s.best
		next.root = roots[min(1, len(roots)-1)]
		next.assignedFirst = 1
	}
	return next, presentCaps
}

// restartWork is the work that the present run of the restarting tree gets.
func (s *selection) restartWork() int64 {
	if s.benchmarking {
		return int64(winningShare * float64(s.lastWork))
	}
	return luby(s.attempts) * max(leastAttemptWork, int64(attemptShare*float64(s.lastWork)))
}

// luby is term i, from 1, of the sequence 1, 1, 2, 1, 1, 2, 4 ... of Luby, Sinclair and Zuckerman (1993).
// Restarts of these lengths lose only a logarithmic factor against the best length, which is not known.
func luby(i uint) int64 {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len(i)-1) - 1
	}
	return int64(i+1) / 2
}

// stopRestartingTree ends the present run, and adopts its strategy if it has won a benchmark.
func (f *FeasibilitySolver) stopRestartingTree() {
	s := &f.selection
	t := f.trees[restartingTree]
	f.trees[restartingTree] = nil
	if !s.benchmarking {
		s.benchmarkCredit += benchmarkWorkRatio * t.spent
		return
	}
	s.benchmarking = false
	s.benchmarkCredit -= t.spent
	if t.verdict != exact.Refuted || float64(t.spent) > winningShare*float64(s.lastWork) {
		return
	}
	mainHasJustBegun := f.mainSearchWork() < s.lastWork
	if mainHasJustBegun || float64(t.spent) < restartingShare*float64(s.lastWork) {
		f.dropMainSearch()
	}
	s.adopt(t, t.spent)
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
	s.benchmarking = false
	s.benchmarkCredit = 0
	s.attempts = 0
}
