package penalty

import (
	"cmp"
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
)

const (
	// hubShare is about the share of a hub's neighbours that its cluster holds.
	hubShare = 0.5
	// hubTieBreak weighs a neighbour's error beside its height, to order the neighbours whose slope is 0.
	hubTieBreak = 1e-3
)

// gather gives a hub a new cluster, with as many of its neighbours as it takes to bring its error down to limit.
// The order in which they join is blurred by up to noise typical pairs.
func (s *IteratedSearch) gather(hub int32, limit, noise float64) {
	joiners := s.rankJoiners(hub, noise)
	s.journal.join(hub, s.state.alone(hub))
	for _, next := range joiners {
		if s.state.err(hub) <= limit {
			break
		}
		s.journal.join(next.vertex, s.state.clusterOf(hub))
	}
}

// Noise blurs the order in which a hub gathers its neighbours, so that it reaches a different cluster each time.
const (
	// leastNoise is in typical pairs, and does little more than break ties.
	leastNoise = 1
	// noiseShare of the hub's pairs may be added to that.
	noiseShare = 0.3
)

// drawNoise returns a noise for a hub with about so many pairs.
func (s *IteratedSearch) drawNoise(pairs float64) float64 {
	return s.rng.Between(leastNoise, leastNoise+noiseShare*pairs)
}

// rankJoiners lists the hub's positive neighbours outside protected clusters. First come those that would be
// lowest in a cluster of the hub's neighbours, and that would lower the hub most.
func (s *IteratedSearch) rankJoiners(hub int32, noise float64) []ranked {
	g, budget, nearHub := s.state.g, s.state.budget, s.nearHub
	neighbors, weights := g.Neighbors(hub)
	for i, u := range neighbors {
		nearHub[u] = weights[i] > 0
	}
	nearHub[hub] = true
	s.joiners = s.joiners[:0]
	for i, u := range neighbors {
		if weights[i] <= 0 || s.protected[s.state.clusterOf(u)] || budget.Cancelled() {
			continue
		}
		// This leaves out the cost of u's unlisted mates, which is about the same for every neighbour.
		err := g.Positive(u) + s.surrogate.unit*noise*s.rng.Unit()
		further, surplus, shift := g.Surplus(u)
		for k, x := range further {
			if nearHub[x] {
				err -= hubShare * (surplus[k] + shift)
			}
		}
		budget.Spend(4*len(further) + 100)
		key := s.surrogate.Height(u, err) - s.surrogate.Height(hub, weights[i]) + err*hubTieBreak
		s.joiners = append(s.joiners, ranked{u, key})
	}
	for _, u := range neighbors {
		nearHub[u] = false
	}
	nearHub[hub] = false
	slices.SortFunc(s.joiners, func(a, b ranked) int { return cmp.Compare(a.key, b.key) })
	return s.joiners
}

// cover gathers a cluster for each vertex above a level, highest first. Each new cluster is
// protected, so that the later ones take none of its members.
func (s *IteratedSearch) cover(level, noise float64) {
	var made []int32
	for _, high := range s.listAbove(level) {
		v := high.vertex
		if s.protected[s.state.clusterOf(v)] || s.height(v) <= level || s.state.budget.Out() {
			continue
		}
		s.gather(v, s.surrogate.errorAt(v, level), noise)
		c := s.state.clusterOf(v)
		s.protected[c] = true
		made = append(made, c)
	}
	for _, c := range made {
		s.protected[c] = false
	}
}

// Perturb leaves the present local optimum of a Peak for good: it gathers new clusters for all the
// vertices above a level. They are kept whatever they cost, unless they break the caps.
func (s *IteratedSearch) Perturb(surrogate *Surrogate, level float64, budget *effort.Budget) {
	s.begin(surrogate, budget)
	s.journal.acceptance = surrogate.acceptance(level)
	noise := s.drawNoise(math.Abs(level) / surrogate.step)
	s.cover(level, noise)
	s.journal.keepIfWithinCaps()
	s.Stale = 0
}

// WarmStart gives each of the lists a cluster of its own. They are kept whatever they cost, unless they break the caps.
func (s *IteratedSearch) WarmStart(surrogate *Surrogate, clusters [][]int32, level float64, budget *effort.Budget) {
	s.begin(surrogate, budget)
	s.journal.acceptance = surrogate.acceptance(level)
	for _, members := range clusters {
		c := s.state.alone(members[0])
		for _, v := range members {
			s.journal.join(v, c)
		}
	}
	s.journal.keepIfWithinCaps()
	s.Stale = 0
}
