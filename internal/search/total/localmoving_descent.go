package total

import (
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/vector"
)

func (s *LocalMoving) enqueue(v int32) {
	if !s.queued[v] {
		s.queue[(s.head+s.waiting)%len(s.queue)], s.queued[v] = v, true
		s.waiting++
	}
}

func (s *LocalMoving) enqueueAll() {
	for v := range int32(len(s.queue)) {
		s.queue[v], s.queued[v] = v, true
	}
	s.head, s.waiting = 0, len(s.queue)
	s.rng.Shuffle(s.queue)
}

// enqueueAround queues the vertices whose pair with v is violated.
func (s *LocalMoving) enqueueAround(v int32) {
	neighbors, weights := s.g.Neighbors(v)
	for i, u := range neighbors {
		if (s.labels[u] != s.labels[v]) == (weights[i] > 0) {
			s.enqueue(u)
		}
	}
}

// descend moves the queued vertices while that gains, revisiting the neighbours of each move.
func (s *LocalMoving) descend() {
	s.looksAhead = len(s.queue) > effort.CachedVertices
	for s.waiting > 0 && !s.budget.Out() {
		if s.looksAhead {
			s.lookAhead()
		}
		v := s.queue[s.head]
		if moved, _ := s.placeVertex(v, 0); moved {
			s.enqueueAround(v)
		}
		s.queued[v], s.head = false, (s.head+1)%len(s.queue)
		s.waiting--
	}
	s.looksAhead = false
}

// firstLines are the places in a row of neighbours at which its first two cache lines start.
var firstLines = []int32{0, 16}

// lookAhead asks memory for what the next three in the queue will read: the third's neighbours, the labels
// of the second's, and the clusters of the first's. So each read finds the one that it depends on in cache.
func (s *LocalMoving) lookAhead() {
	neighborsOf := func(place int) []int32 {
		neighbors, _ := s.g.Neighbors(s.queue[(s.head+place)%len(s.queue)])
		return neighbors
	}
	vector.Prefetch(neighborsOf(3), firstLines)
	vector.Prefetch(s.labels, neighborsOf(2))
	s.upcoming = s.upcoming[:0]
	for _, u := range neighborsOf(1) {
		s.upcoming = append(s.upcoming, s.labels[u])
	}
	vector.Prefetch(s.clusters, s.upcoming)
}

// placeCells moves each cell of a partition as one, queues those that moved, and
// reports whether any did.
func (s *LocalMoving) placeCells(cells *graph.Partition) (changed bool) {
	for c := int32(0); int(c) < cells.Len() && !s.budget.Out(); c++ {
		members := cells.Members(c)
		if len(members) == 1 {
			continue
		}
		if moved, _ := s.place(members, cells.Of, 0); moved {
			changed = true
			for _, v := range members {
				s.enqueue(v)
			}
		}
	}
	return changed
}

// converge alternates moves of vertices and merges of whole clusters. Once a graph's
// size has used up the repeated passes, it looks only where something is likely to move.
func (s *LocalMoving) converge() {
	s.enqueueAll()
	s.descend()
	spare, pass := RepeatedPassWork, 4*s.g.Pairs()+20*s.g.N()
	for before, merged := []int32(nil), true; merged && !s.budget.Out(); s.descend() {
		var tried []bool // by cluster; nil is all
		if spare -= pass; before != nil {
			tried = s.changedSince(before)
		} else if spare < 0 {
			tried = s.mayJoinLarger()
		}
		clusters := graph.Cells(s.labels, func(v int32) bool { return tried == nil || tried[s.labels[v]] })
		if spare < 0 {
			before = slices.Clone(s.labels)
		}
		if merged = s.placeCells(clusters); spare < 0 && !s.budget.Out() {
			s.enqueueLoose()
		} else if merged {
			s.enqueueAll()
		}
	}
}

// changedSince marks the clusters that a vertex has joined or left.
func (s *LocalMoving) changedSince(before []int32) []bool {
	changed := make([]bool, len(before))
	for v, c := range before {
		if c != s.labels[v] {
			changed[c], changed[s.labels[v]] = true, true
		}
	}
	return changed
}

// mayJoinLarger marks the clusters whose pairs to the outside could pay for a merge with one of their
// own size. Every merge that gains has one of those as its smaller side. It returns nil if it cannot tell.
func (s *LocalMoving) mayJoinLarger() []bool {
	if s.pairWeight == 0 || s.columns != nil || s.g.Missing() == 0 {
		return nil
	}
	outward, may := make([]float64, len(s.labels)), make([]bool, len(s.labels))
	for v, c := range s.labels {
		neighbors, surplus, shift := s.g.Surplus(int32(v))
		sum := 0.0
		for i, u := range neighbors {
			if s.labels[u] != c {
				sum += max(0, surplus[i]+shift)
			}
		}
		outward[c] += sum
	}
	for c, sum := range outward {
		size := s.clusters[c].rows.size
		may[c] = sum > s.g.Missing()*size*size
	}
	s.budget.Spend(s.g.Pairs() + 4*len(s.labels))
	return may
}

// enqueueLoose queues the vertices that have no less error than they would alone. A recount finds them many times faster than a pass would.
func (s *LocalMoving) enqueueLoose() {
	for v, err := range s.g.Errors(s.labels) {
		if err >= s.g.Positive(int32(v)) {
			s.enqueue(int32(v))
		}
	}
	s.budget.Spend(s.g.Pairs() + 4*len(s.labels))
}
