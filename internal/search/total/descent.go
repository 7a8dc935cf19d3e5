package total

import (
	"slices"

	"github.com/localcc/localcc/graph"
)

// descend moves the queued vertices while that gains, and queues the neighbours that each move may have unsettled.
func (s *LocalMoving) descend() {
	for s.queue.length > 0 && !s.budget.Out() {
		v := s.queue.first()
		moved, _ := s.placeVertex(v, 0)
		if moved {
			s.enqueueAround(v)
		}
		s.queue.dropFirst()
	}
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

// converge alternates descents with rounds that merge clusters, until no merge gains.
func (s *LocalMoving) converge() {
	for merged := true; merged && !s.budget.Out(); {
		s.descendAll()
		merged = s.placeCells(graph.NewPartition(slices.Clone(s.labels)))
	}
}
