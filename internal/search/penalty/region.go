package penalty

// The marks of a vertex.
const (
	outside  = iota
	included // in the region
	expanded // in the region, with the vertices whose moves change its error
)

// region is the set of vertices that a sweep places.
type region struct {
	state    *state
	vertices []int32
	marks    []uint8 // by vertex
}

func newRegion(s *state) *region { return &region{state: s, marks: make([]uint8, s.n())} }

func (r *region) clear() {
	for _, v := range r.vertices {
		r.marks[v] = outside
	}
	r.vertices = r.vertices[:0]
}

func (r *region) include(v int32) {
	if r.marks[v] == outside {
		r.marks[v] = included
		r.vertices = append(r.vertices, v)
	}
}

func (r *region) includeCluster(c int32) {
	for v := range r.state.members(c) {
		r.include(v)
	}
}

// expand includes v and its neighbours. In a dense graph that would be all vertices,
// so there it includes only those whose pair with v is violated.
func (r *region) expand(v int32) {
	if r.marks[v] == expanded {
		return
	}
	r.include(v)
	r.marks[v] = expanded
	s := r.state
	neighbors, weights := s.g.Neighbors(v)
	for i, u := range neighbors {
		if !s.g.Dense() || (weights[i] > 0) != (s.clusterOf(u) == s.clusterOf(v)) {
			r.include(u)
		}
	}
	s.budget.Spend(2 * len(neighbors))
}

// follow widens the region after the moves in a journal. It includes the vertices that moved, and
// their old and new mates if all pairs have weight. It expands those whose errors may have become too high.
func (r *region) follow(j *journal, surrogate *Surrogate, level float64) {
	s := r.state
	if len(r.vertices) == s.n() {
		return
	}
	if s.g.Missing() > 0 || s.g.Dense() {
		for _, c := range j.changed {
			for v := range s.members(c) {
				r.include(v)
				r.expandIfHigh(v, surrogate, level)
			}
			s.budget.Spend(8 * s.count(c))
		}
		return
	}
	for _, v := range j.moved {
		r.include(v)
		r.expandIfHigh(v, surrogate, level)
		neighbors, _ := s.g.Neighbors(v)
		for _, u := range neighbors {
			r.expandIfHigh(u, surrogate, level)
		}
		s.budget.Spend(6 * len(neighbors))
	}
}

func (r *region) expandIfHigh(v int32, surrogate *Surrogate, level float64) {
	err := r.state.err(v)
	aboveLevel := surrogate.Shape == Peak && surrogate.Slopes[v] > 0 && surrogate.Height(v, err) > level
	aboveCap := surrogate.Caps != nil && err > surrogate.Caps[v]
	if aboveLevel || aboveCap {
		r.expand(v)
	}
}
