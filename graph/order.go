package graph

// WithNeighbors returns the vertices in an order, but each is followed by those of its neighbours that have not come
// yet and have a similar degree. Work that goes in this order finds most of what it reads in cache.
func (g *Graph) WithNeighbors(order []int32) []int32 {
	sequence, listed := make([]int32, 0, len(order)), make([]bool, len(order))
	for _, v := range order {
		if listed[v] {
			continue
		}
		sequence, listed[v] = append(sequence, v), true
		neighbors, _ := g.Neighbors(v)
		for _, u := range neighbors {
			if !listed[u] && 2*g.Degree(u) > len(neighbors) {
				sequence, listed[u] = append(sequence, u), true
			}
		}
	}
	return sequence
}
