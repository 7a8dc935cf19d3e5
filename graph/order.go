package graph

// WithNeighbors rearranges an order of all vertices, so that work in the new order finds most of what it reads in
// the cache. Each vertex is followed by its neighbours that have not come yet and have over half of its degree.
func (g *Graph) WithNeighbors(order []int32) []int32 {
	sequence := make([]int32, 0, len(order))
	placed := make([]bool, len(order))
	for _, v := range order {
		if placed[v] {
			continue
		}
		sequence = append(sequence, v)
		placed[v] = true
		neighbors, _ := g.Neighbors(v)
		for _, u := range neighbors {
			if !placed[u] && 2*g.Degree(u) > len(neighbors) {
				sequence = append(sequence, u)
				placed[u] = true
			}
		}
	}
	return sequence
}
