package total

import (
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
)

// descend moves the queued vertices while that gains, and queues the neighbours that each move may have unsettled.
func (s *LocalMoving) descend() {
	s.looksAhead = len(s.labels) > effort.CachedVertices
	for s.queue.length > 0 && !s.budget.Out() {
		if s.looksAhead {
			s.lookAhead()
		}
		v := s.queue.first()
		moved, _ := s.placeVertex(v, 0)
		if moved {
			s.enqueueAround(v)
		}
		s.queue.dropFirst()
	}
	s.looksAhead = false
}

// descendAll is a descent that starts from every vertex.
func (s *LocalMoving) descendAll() {
	s.queue.fill(&s.rng)
	s.descend()
}

// enqueueAround queues the vertices whose pair with v is violated.
func (s *LocalMoving) enqueueAround(v int32) {
	neighbors, weights := s.g.Neighbors(v)
	for i, u := range neighbors {
		if apart := s.labels[u] != s.labels[v]; apart == (weights[i] > 0) {
			s.queue.push(u)
		}
	}
}

// placeCells gives each cell of two or more vertices its best place. It queues the members of the cells
// that moved, and reports whether any did.
func (s *LocalMoving) placeCells(cells *graph.Partition) (changed bool) {
	for c := int32(0); int(c) < cells.Len() && !s.budget.Out(); c++ {
		members := cells.Members(c)
		if len(members) == 1 {
			continue
		}
		moved, _ := s.place(members, cells.Of, 0)
		if moved {
			changed = true
			for _, v := range members {
				s.queue.push(v)
			}
		}
	}
	return changed
}

// settle is one descent, one round of merges of clusters, and a descent from the vertices that those moved.
func (s *LocalMoving) settle() {
	s.descendAll()
	s.placeCells(graph.NewPartition(slices.Clone(s.labels)))
	s.descend()
}

// fullRoundsWork limits the rounds of converge that look at every cluster and vertex, as they find only a little
// more than the selective rounds. A small graph never reaches the limit, and a very large one gets no full round.
const fullRoundsWork = 50_000_000

// converge alternates descents with rounds that merge clusters, until no merge gains.
func (s *LocalMoving) converge() {
	s.descendAll()
	roundWork := 4*s.g.Pairs() + 20*s.g.N()
	for spent := roundWork; spent <= fullRoundsWork; spent += roundWork {
		if s.budget.Out() {
			return
		}
		merged := s.mergeClusters(nil)
		if !merged {
			s.descend()
			return
		}
		s.descendAll()
	}
	s.convergeSelectively()
}

// convergeSelectively goes on from converge, but looks only where something is likely to move.
func (s *LocalMoving) convergeSelectively() {
	var before []int32 // the labels at the start of the previous round
	for merged := true; merged && !s.budget.Out(); {
		var candidates []bool
		if before == nil {
			candidates = s.mayJoinLarger()
		} else {
			candidates = s.changedSince(before)
		}
		before = slices.Clone(s.labels)
		merged = s.mergeClusters(candidates)
		if !s.budget.Out() {
			s.enqueueLoose()
		}
		s.descend()
	}
}

// mergeClusters lets each marked cluster join another, and reports whether any did. Nil marks all clusters.
func (s *LocalMoving) mergeClusters(marked []bool) bool {
	clusters := graph.Cells(s.labels, func(v int32) bool { return marked == nil || marked[s.labels[v]] })
	return s.placeCells(clusters)
}

// changedSince marks the clusters that a vertex has joined or left.
func (s *LocalMoving) changedSince(before []int32) []bool {
	changed := make([]bool, len(before))
	for v, c := range before {
		if c != s.labels[v] {
			changed[c] = true
			changed[s.labels[v]] = true
		}
	}
	return changed
}

// mayJoinLarger marks the clusters that may gain by joining one that is at least as large, or returns nil if it
// cannot tell. Such a merge costs at least Missing * size², and gains at most the positive surpluses of the pairs
// that leave the cluster. So the smaller side of every merge that gains is marked.
func (s *LocalMoving) mayJoinLarger() []bool {
	if s.pairWeight == 0 || s.columns != nil || s.g.Missing() == 0 {
		return nil
	}
	outward := make([]float64, len(s.labels))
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
	marked := make([]bool, len(s.labels))
	for c, sum := range outward {
		size := s.clusters[c].rows.size
		marked[c] = sum > s.g.Missing()*size*size
	}
	s.budget.Spend(s.g.Pairs() + 4*len(s.labels))
	return marked
}

// enqueueLoose queues the vertices that have at least the error that they would have alone.
// A recount of the errors finds them many times faster than a sweep would.
func (s *LocalMoving) enqueueLoose() {
	for v, err := range s.g.Errors(s.labels) {
		if err >= s.g.Positive(int32(v)) {
			s.queue.push(int32(v))
		}
	}
	s.budget.Spend(s.g.Pairs() + 4*len(s.labels))
}
