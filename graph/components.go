package graph

// Sets is a union-find forest. Make one with Singletons.
type Sets []int32

// Find returns the smallest member of v's set.
func (s Sets) Find(v int32) int32 {
	for s[v] != v {
		s[v] = s[s[v]]
		v = s[v]
	}
	return v
}

// Union joins the sets of u and v.
func (s Sets) Union(u, v int32) {
	u, v = s.Find(u), s.Find(v)
	s[max(u, v)] = min(u, v)
}

// Partition consumes the forest and returns its sets.
func (s Sets) Partition() *Partition {
	for v := range s {
		s[v] = s[s[v]] // parents come first, so they already point at a root
	}
	return NewPartition(s)
}

// Partition lists the members of each class of a labelling.
type Partition struct {
	// Of is the class of each vertex, numbered in order of first appearance.
	Of      []int32
	start   []int32
	members []int32
}

// NewPartition renumbers labels in place and keeps them as Of.
func NewPartition(labels []int32) *Partition {
	k := Renumber(labels)
	start := make([]int32, k+2)
	for _, c := range labels {
		start[c+2]++
	}
	for c := range k {
		start[c+2] += start[c+1]
	}
	members := make([]int32, len(labels))
	for v, c := range labels {
		members[start[c+1]] = int32(v)
		start[c+1]++
	}
	return &Partition{labels, start[:k+1], members}
}

// Len is the number of classes.
func (p *Partition) Len() int { return len(p.start) - 1 }

// Members returns the vertices of class c in ascending order.
func (p *Partition) Members(c int32) []int32 { return p.members[p.start[c]:p.start[c+1]] }

// Components returns the components of the positive and must-link pairs, within
// the clusters of labels unless that is nil. Splitting a cluster along them
// raises no vertex's error, so they can be solved apart.
func (g *Graph) Components(labels []int32) *Partition {
	sets := Sets(Singletons(g.N()))
	for v := range int32(g.N()) {
		neighbors, weights := g.Neighbors(v)
		for i, u := range neighbors {
			if u > v {
				break
			}
			if weights[i] > 0 && (labels == nil || labels[u] == labels[v]) {
				sets.Union(u, v)
			}
		}
		if g.links != nil {
			sets.Union(v, g.links.Group(v)[0])
		}
	}
	return sets.Partition()
}

// Subgraph returns the graph induced by vertices, which ascend and hold whole
// must-link groups. Vertex i of the result is vertices[i].
func (g *Graph) Subgraph(vertices []int32) *Graph {
	if len(vertices) == g.N() {
		return g
	}
	sub := &Graph{bipartite: g.bipartite, missing: g.missing, start: make([]int, 1, len(vertices)+1)}
	position, slots := make([]int32, g.N()), 0 // one more than the new index
	for i, v := range vertices {
		position[v] = int32(i + 1)
		sub.rows += 1 - g.Side(v)
		slots += g.Degree(v)
	}
	sub.adjacent = make([]int32, 0, slots)
	if g.weight != nil {
		sub.weight = make([]float64, 0, slots)
	}
	for _, v := range vertices {
		neighbors, weights := g.Neighbors(v)
		for i, u := range neighbors {
			if position[u] == 0 {
				continue
			}
			if sub.adjacent = append(sub.adjacent, position[u]-1); g.weight != nil {
				sub.weight = append(sub.weight, weights[i])
			}
		}
		sub.start = append(sub.start, len(sub.adjacent))
	}
	sub.links = g.links.restrict(len(vertices), position)
	return sub.finish()
}

// Gather returns values[v] for each of the vertices, or nil for nil values.
func Gather[T any](values []T, vertices []int32) []T {
	if values == nil {
		return nil
	}
	gathered := make([]T, len(vertices))
	for i, v := range vertices {
		gathered[i] = values[v]
	}
	return gathered
}
