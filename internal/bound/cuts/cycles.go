package cuts

import "github.com/localcc/localcc/graph"

// Reach limits a search for cycles.
type Reach struct {
	// HopCost is added to the length of each pair, so that short cycles are found first.
	HopCost float64
	// Pairs is the most that are looked at.
	Pairs int
}

// Cycles offers the rows which say that if a path from source is together, so are its ends (Chopra and Rao, 1993).
// It is Dijkstra's algorithm on the lengths 1 - x. With no limit on the pairs, it finds a violated row if one exists.
//
// The closeness of a vertex is 1 less its distance. A row is violated where that is above the
// vertex's own x with the source.
func (s *Separator) Cycles(source int32, reach Reach) {
	const unseen, settled = 0, -1 // as a closeness
	closeness, own := s.score, s.withSource
	s.markUsable(source)
	for _, a := range s.variables[source] {
		own[a.to] = s.m.At(a.variable)
	}
	rowsLeft := len(s.support[source]) + 2 // about one for each pair that a path can start with
	closeness[source] = 1
	s.touched = append(s.touched[:0], source)
	s.queue = s.queue[:0] // by the closeness less the hop costs
	s.queue.Push(1, source)
	for len(s.queue) > 0 && reach.Pairs > 0 && rowsLeft > 0 {
		key, u := s.queue.Pop()
		here := closeness[u]
		if here == settled {
			continue
		}
		closeness[u] = settled
		scanned := 0
		for _, a := range s.support[u] {
			scanned++
			next := here - (1 - a.x)
			if next <= s.threshold {
				break
			}
			before := closeness[a.to]
			if before == unseen {
				s.touched = append(s.touched, a.to)
			} else if before == settled || next <= before+reach.HopCost {
				continue
			}
			closeness[a.to] = next
			s.parent[a.to] = u
			s.queue.Push(key-(1-a.x)-reach.HopCost, a.to)
			s.budget.Spend(25)
			if u != source && next-own[a.to] > s.threshold && rowsLeft > 0 && s.isUsable(source, a.to) {
				offered := s.offerCycle(source, a.to)
				if offered {
					rowsLeft--
					own[a.to] = next // only a much closer path earns another row
				}
			}
		}
		reach.Pairs -= scanned
		s.budget.Spend(6*scanned + 40)
	}
	for _, v := range s.touched {
		closeness[v] = unseen
		own[v] = 0
	}
	for _, a := range s.variables[source] {
		own[a.to] = 0
	}
	s.clearUsable(source)
	s.budget.Spend(4*len(s.variables[source]) + 2*len(s.touched))
}

// offerCycle offers the row of the search's path to end, and reports whether the point violates it.
func (s *Separator) offerCycle(source, end int32) bool {
	c := &s.conflict
	c.Reset(1)
	for v := end; v != source; v = s.parent[v] {
		c.Apart = append(c.Apart, graph.Pair{v, s.parent[v]})
	}
	c.Together = append(c.Together, graph.Pair{source, end})
	return s.offerIfViolated()
}
