package multilevel

import (
	"math/bits"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/vector"
	"github.com/localcc/localcc/internal/search"
)

const (
	// leastSweepGain is the share of the positive weight that a sweep over all vertices must gain to be worth another.
	// A shorter sweep has to gain less in proportion.
	leastSweepGain = 1e-5
	// mostSweeps ends local moving where neighbours in one batch keep undoing each other's moves.
	mostSweeps = 50
)

// moveLocally sweeps over all vertices, and then again and again over those that the last sweep may have given a better
// move. It changes labels, and returns an estimate of the gain.
func (s *Search) moveLocally(l *level, labels []int32) (gain float64) {
	if s.occupancy != nil {
		s.occupancy.Load(graph.Gather(labels, l.members.Of))
	}
	w := s.newSweep(l, labels, nil)
	vertices := s.allVertices(l)
	for sweeps := 1; ; sweeps++ {
		w.run(s.shuffled(vertices))
		gain += w.gain
		leastGain := leastSweepGain * s.positive * float64(len(vertices)) / float64(l.n())
		if w.gain <= leastGain || len(w.moved) == 0 || sweeps == mostSweeps || s.budget.Out() {
			return gain
		}
		vertices = s.unsettled(w)
	}
}

// refine returns cells that lie within the clusters of labels.
func (s *Search) refine(l *level, labels []int32) *graph.Partition {
	cells := graph.Singletons(l.n())
	s.newSweep(l, cells, labels).run(s.shuffled(s.allVertices(l)))
	return graph.NewPartition(cells)
}

func (s *Search) newSweep(l *level, labels, within []int32) *sweep {
	s.clustering.load(l, labels)
	w := &s.sweep
	*w = sweep{
		search:     s,
		level:      l,
		clustering: &s.clustering,
		within:     within,
		salt:       s.rng.Next(),
		moved:      resized(w.moved, l.n()),
		refused:    w.refused,
	}
	return w
}

// allVertices lists the vertices of l in s.order, and so overwrites the previous list.
func (s *Search) allVertices(l *level) []int32 {
	s.order = resized(s.order, l.n())
	for v := range s.order {
		s.order[v] = int32(v)
	}
	return s.order
}

// shuffledTogether is the length of the runs that are shuffled. The lists of so many vertices stay in cache while they
// are read in random order.
const shuffledTogether = fewestBatches * longestBatch

// shuffled shuffles each run of an ascending list in place, and returns the list.
func (s *Search) shuffled(vertices []int32) []int32 {
	seed := s.rng.Next()
	s.team.Blocks(len(vertices), shuffledTogether, func(_, lo, hi int) {
		rng := search.NewRandom(seed, uint64(lo))
		run := vertices[lo:hi]
		for i := len(run) - 1; i > 0; i-- {
			j := rng.Below(i + 1)
			run[i], run[j] = run[j], run[i]
		}
	})
	return vertices
}

// If more than one vertex in manyMoved has moved, nearly all have a neighbour that did.
const manyMoved = 3

// unsettled lists the vertices that may want to move after a sweep: those with a pair that a move has left violated,
// and those whose own move was refused.
func (s *Search) unsettled(last *sweep) []int32 {
	l := last.level
	if manyMoved*len(last.moved) > l.n() {
		return s.allVertices(l)
	}
	words := (l.n() + 63) / 64
	s.team.Blocks(len(last.moved), l.taskLength(blockSlots), func(worker, lo, hi int) {
		marks := s.worker(worker).marksFor(words)
		l.prefetchLists(last.moved[lo:hi])
		for _, v := range last.moved[lo:hi] {
			own := last.labels[v]
			neighbors, surplus := l.pairs(v)
			for i, u := range neighbors {
				violated := vector.Bit(last.labels[u] != own) ^ vector.Bit(surplus[i]+l.shift < 0)
				marks[u>>6] |= violated << (u & 63)
			}
		}
	})
	all := s.worker(0).marksFor(words)
	for _, v := range last.refused {
		all[v>>6] |= 1 << (v & 63)
	}
	for _, w := range s.workers[1:] {
		if w != nil {
			w.moveMarksTo(all)
		}
	}
	vertices := s.order[:0]
	for i, word := range all {
		for ; word != 0; word &= word - 1 {
			vertices = append(vertices, int32(64*i+bits.TrailingZeros64(word)))
		}
	}
	clear(all)
	s.budget.Spend(len(last.moved)*(1+l.slots/l.n()) + words)
	return vertices
}
