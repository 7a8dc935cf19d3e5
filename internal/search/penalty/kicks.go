package penalty

import (
	"cmp"
	"slices"
)

type ranked struct {
	vertex int32
	key    float64
}

// gather gives hub a new cluster, of as many of its neighbours as it takes to
// bring its error down to limit. It prefers those that would be best off in a
// cluster of all the hub's neighbours, and leaves the frozen where they are.
func (s *IteratedSearch) gather(hub int32, limit, noise float64, frozen []bool) {
	g, affinity := s.g, s.affinity
	neighbors, weights := g.Neighbors(hub)
	for i, u := range neighbors {
		affinity[u] = max(0, weights[i])
	}
	s.ranking = s.ranking[:0]
	for i, u := range neighbors {
		if weights[i] <= 0 || frozen != nil && frozen[s.vertices[u].cluster] || s.budget.Cancelled() {
			continue
		}
		err := g.Positive(u) + s.surrogate.unit*noise*s.rng.Unit()
		further, surplus, shift := g.Surplus(u)
		for k, x := range further {
			if affinity[x] > 0 || x == hub {
				err -= HubShare * (surplus[k] + shift)
			}
		}
		s.budget.Spend(4*len(further) + 100)
		s.ranking = append(s.ranking, ranked{u, s.surrogate.Height(u, err) - s.surrogate.Height(hub, weights[i]) + err*HubTieBreak})
	}
	for _, u := range neighbors {
		affinity[u] = 0
	}
	slices.SortFunc(s.ranking, func(a, b ranked) int { return cmp.Compare(a.key, b.key) })
	s.join(hub, s.alone(hub))
	for _, next := range s.ranking {
		if s.err(hub) <= limit {
			break
		}
		s.join(next.vertex, s.vertices[hub].cluster)
	}
}

// errorAt is the error at which v has the given height.
func (surrogate *Surrogate) errorAt(v int32, height float64) float64 {
	if surrogate.Slopes[v] == 0 {
		return 0
	}
	return (height - surrogate.Height(v, 0)) / surrogate.Slopes[v]
}

// cover gathers a cluster for each vertex above a height, highest first, without
// taking members from the clusters made before.
func (s *IteratedSearch) cover(height, noise float64) {
	s.listAbove(height)
	var made []int32
	for _, next := range s.highest {
		v := next.vertex
		if own := s.vertices[v].cluster; !s.frozen[own] && s.surrogate.Height(v, s.err(v)) > height && !s.budget.Out() {
			s.gather(v, s.surrogate.errorAt(v, height), noise, s.frozen)
			own = s.vertices[v].cluster
			s.frozen[own], made = true, append(made, own)
		}
	}
	for _, c := range made {
		s.frozen[c] = false
	}
}

// kick changes the clusters around v in a way that single moves would not.
func (s *IteratedSearch) kick(v int32, level float64) {
	neighbors, _ := s.g.Neighbors(v)
	if len(neighbors) == 0 {
		return
	}
	u := neighbors[s.rng.Below(len(neighbors))]
	own, other := s.vertices[v].cluster, s.vertices[u].cluster
	switch s.rng.Below(6) {
	case 0:
		limit := s.err(v) - s.surrogate.unit
		if s.surrogate.Shape == Peak {
			limit = s.surrogate.errorAt(v, level)
		}
		s.gather(v, limit, s.rng.Between(LeastHubNoise, 1+float64(len(neighbors))*HubNoiseShare), nil)
	case 1: // merge
		s.scratch = slices.AppendSeq(s.scratch[:0], s.members(other))
		for _, x := range s.scratch {
			s.join(x, own)
		}
	case 2: // change sides
		s.join(v, other)
	case 3: // change sides, with the neighbours that it has now
		for _, x := range neighbors {
			if s.vertices[x].cluster == own && s.rng.Below(2) == 0 {
				s.join(x, other)
			}
		}
		s.join(v, other)
	case 4: // dissolve
		s.scratch = slices.AppendSeq(s.scratch[:0], s.members(other))
		for _, x := range s.scratch {
			s.join(x, s.alone(x))
		}
	default: // the heat alone
	}
}
