package penalty

// The kinds of kick at a vertex, which are equally likely. The other cluster is that of a random neighbour.
const (
	gatherCluster    = iota // the vertex gathers a new cluster
	mergeOther              // the other cluster joins the vertex's
	joinOther               // the vertex joins the other cluster
	joinOtherInGroup        // so do about half of the neighbours among its mates
	dissolveOther           // the other cluster falls apart
	noKick                  // the heat of the annealing is the only disturbance
	kickKinds
)

// kick changes the clusters around v in a way that single moves would not.
func (s *IteratedSearch) kick(v int32, level float64) {
	state, journal := s.state, s.journal
	neighbors, _ := state.g.Neighbors(v)
	if len(neighbors) == 0 {
		return
	}
	u := neighbors[s.rng.Below(len(neighbors))]
	own, other := state.clusterOf(v), state.clusterOf(u)
	kind := s.rng.Below(kickKinds)
	switch kind {
	case gatherCluster:
		limit := state.err(v) - s.surrogate.unit
		if s.surrogate.Shape == Peak {
			limit = s.surrogate.errorAt(v, level)
		}
		noise := s.drawNoise(float64(len(neighbors)))
		s.gather(v, limit, noise)
	case mergeOther:
		for _, x := range s.copyMembers(other) {
			journal.join(x, own)
		}
	case joinOther:
		journal.join(v, other)
	case joinOtherInGroup:
		for _, x := range neighbors {
			if state.clusterOf(x) != own {
				continue
			}
			coin := s.rng.Below(2)
			if coin == 0 {
				journal.join(x, other)
			}
		}
		journal.join(v, other)
	case dissolveOther:
		for _, x := range s.copyMembers(other) {
			journal.join(x, state.alone(x))
		}
	case noKick:
	}
}

// copyMembers lists the members of a cluster, so that they can be moved. The list lasts until the next call.
func (s *IteratedSearch) copyMembers(c int32) []int32 {
	s.members = s.members[:0]
	for v := range s.state.members(c) {
		s.members = append(s.members, v)
	}
	return s.members
}
