package cuts

import "github.com/localcc/localcc/graph"

// Reach limits a search for cycles.
type Reach struct {
	// HopCost is added to the length of each pair, so that short cycles are found first.
	HopCost float64
	// Pairs is the most that are looked at, and Rows the most conflicts that are offered.
	Pairs, Rows int
}

// Cycles offers the rows which say that if a path from source is together, so are its ends (Chopra and Rao, 1993).
// It is Dijkstra's algorithm on the lengths 1 - x. With a reach that limits nothing, it misses none.
func (s *Separator) Cycles(source int32, reach Reach) {
	s.markUsable(source, true)
	for _, a := range s.variables[source] {
		s.own[a.to] = s.m.At(a.variable)
	}
	// A vertex's score is 1 less its distance, which is the least that its pair with the source may be. It queues with the hop costs.
	s.touched, s.queue, s.score[source] = append(s.touched[:0], source), s.queue[:0], 1
	for s.queue.Push(1, source); len(s.queue) > 0 && reach.Pairs > 0 && reach.Rows > 0; {
		key, u := s.queue.Pop()
		if s.score[u] < 0 {
			continue
		}
		closeness, scanned := s.score[u], 0
		s.score[u] = -1 // settled
		for _, a := range s.support[u] {
			next := closeness - (1 - a.x)
			if scanned++; next <= s.Least {
				break
			}
			if before := s.score[a.to]; before < 0 || before > 0 && next <= before+reach.HopCost {
				continue
			} else if before == 0 {
				s.touched = append(s.touched, a.to)
			}
			s.score[a.to], s.parent[a.to] = next, u
			s.queue.Push(key-(1-a.x)-reach.HopCost, a.to)
			if s.budget.Spend(25); next-s.own[a.to] > s.Least && reach.Rows > 0 && s.isUsable(source, a.to) && s.offerCycle(source, a.to) {
				reach.Rows--
				s.own[a.to] = next
			}
		}
		reach.Pairs -= scanned
		s.budget.Spend(6*scanned + 40)
	}
	for _, v := range s.touched {
		s.score[v], s.own[v] = 0, 0
	}
	for _, a := range s.variables[source] {
		s.own[a.to] = 0
	}
	s.markUsable(source, false)
	s.budget.Spend(4*len(s.variables[source]) + 2*len(s.touched))
}

func (s *Separator) offerCycle(source, end int32) bool {
	if s.parent[end] == source {
		return false
	}
	c := &s.conflict
	c.Reset(1)
	for v := end; v != source; v = s.parent[v] {
		c.Apart = append(c.Apart, graph.Pair{v, s.parent[v]})
	}
	c.Together = append(c.Together, graph.Pair{source, end})
	return s.offer()
}
