package search

import "math"

// gather sets pull[c] to what the listed pairs from group to cluster c gain over
// unlisted ones, and lists those clusters in options, the group's own first.
// The members of a larger group share a number in of.
func (s *Summer) gather(group, of []int32) {
	g, labels, pull, missing := s.g, s.labels, s.pull, s.g.Missing()
	own := labels[group[0]]
	options := append(s.options[:0], own)
	pull[own] = math.SmallestNonzeroFloat64 // so that it is not listed again
	for _, v := range group {
		neighbors, weights := g.Neighbors(v)
		s.budget.Spend(2*len(neighbors) + 20)
		for i, u := range neighbors {
			if len(group) > 1 && of[u] == of[v] {
				continue
			}
			c, scale := labels[u], s.pairWeight
			if scale == 0 {
				scale = s.weights[u] + s.weights[v]
			}
			if pull[c] == 0 {
				options = append(options, c)
			}
			pull[c] += (weights[i] + missing) * scale
		}
		for _, u := range g.Links().Apart(v) {
			options, pull[labels[u]] = append(options, labels[u]), math.Inf(-1)
		}
	}
	s.options = options
}

// place moves a group of one cluster's members to a cluster drawn at the given
// temperature. It returns whether they moved, and by how much their place was
// better than any other.
func (s *Summer) place(group, of []int32, temperature float64) (moved bool, margin float64) {
	s.gather(group, of)
	m, own := s.massOf(group), s.options[0]
	facing := m
	if s.g.Bipartite() {
		facing = mass{[2]float64{m.count[1], m.count[0]}, [2]float64{m.weight[1], m.weight[0]}}
	}
	s.masses[own].add(&m, -1)
	options, costs, missing := s.options[:0], s.costs[:0], s.g.Missing()
	margin = math.Inf(1)
	hopeless := 16 * temperature // above the cost of being alone
	for i, c := range s.options {
		pull := s.pull[c]
		if s.pull[c] = 0; pull <= 0 && i > 0 { // this also skips a cluster listed twice
			continue
		}
		other := &s.masses[c]
		cost := missing*(facing.count[0]*other.weight[0]+facing.weight[0]*other.count[0]+
			facing.count[1]*other.weight[1]+facing.weight[1]*other.count[1]) - pull
		if i == 0 {
			cost -= tieMargin * (math.Abs(cost) + math.Abs(pull))
		} else if cost-costs[0] < margin {
			margin = cost - costs[0]
		}
		if i == 0 || cost <= hopeless {
			options, costs = append(options, c), append(costs, cost)
		}
	}
	s.budget.Spend(3 * len(s.options))
	if !s.empty(own) {
		margin = min(margin, -costs[0])
		options, costs = append(options, -1), append(costs, 0)
	}
	s.costs = costs
	to := options[s.rng.choose(costs, temperature)]
	if to < 0 {
		to = s.vacant.peek(s.empty)
	}
	if s.masses[to].add(&m, 1); to == own {
		return false, margin
	}
	for _, v := range group {
		s.labels[v] = to
	}
	if s.empty(own) {
		s.masses[own] = mass{}
		s.vacant.add(own)
	}
	return true, 0
}

// tieMargin favours staying put, so that rounding error cannot make a search loop.
const tieMargin = 1e-12

// placeVertex is place for v and what must be with it, if v comes first among those.
func (s *Summer) placeVertex(v int32, temperature float64) (moved bool, margin float64) {
	links := s.g.Links()
	if links == nil {
		return s.place([]int32{v}, nil, temperature)
	}
	if group := links.Group(v); group[0] == v {
		return s.place(group, links.Groups.Of, temperature)
	}
	return false, 0
}
