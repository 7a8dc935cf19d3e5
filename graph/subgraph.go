package graph

import "slices"

// Positions returns a function that gives a vertex's index in vertices, which
// ascend, or -1. Making it takes time in len(vertices), however large n is.
func Positions(n int, vertices []int32) func(v int32) int32 {
	const searchCost = 32 // of a binary search, in table entries cleared
	if searchCost*len(vertices) < n {
		return func(v int32) int32 {
			if i, found := slices.BinarySearch(vertices, v); found {
				return int32(i)
			}
			return -1
		}
	}
	table := make([]int32, n)
	for i, v := range vertices {
		table[v] = int32(i + 1)
	}
	return func(v int32) int32 { return table[v] - 1 }
}

// Subgraph returns the graph induced by vertices, which ascend and hold whole
// must-link groups. Vertex i of the result is vertices[i].
func (g *Graph) Subgraph(vertices []int32) *Graph { return g.induce(vertices, false) }

// Cut is Subgraph, but the positive pairs that leave the vertices stay as fixed errors.
func (g *Graph) Cut(vertices []int32) *Graph { return g.induce(vertices, true) }

func (g *Graph) induce(vertices []int32, keepCut bool) *Graph {
	switch {
	case len(vertices) == g.N():
		return g
	case g.dense && len(vertices) >= leastDense:
		return g.induceMatrix(vertices, keepCut)
	default:
		return g.induceLists(vertices, keepCut)
	}
}

func (g *Graph) induceLists(vertices []int32, keepCut bool) *Graph {
	sub := &Graph{
		bipartite: g.bipartite, missing: g.missing, start: make([]int, 1, len(vertices)+1),
		fixed: Gather(g.fixed, vertices), sizes: Gather(g.sizes, vertices),
	}
	if !slices.ContainsFunc(sub.sizes, func(size float64) bool { return size != 1 }) {
		sub.sizes = nil
	}
	position, slots := Positions(g.N(), vertices), 0
	for _, v := range vertices {
		sub.rows += 1 - g.Side(v)
		slots += min(g.Degree(v), len(vertices))
	}
	sub.adjacent = make([]int32, 0, slots)
	if g.weight != nil {
		sub.weight = make([]float64, 0, slots)
	}
	for k, v := range vertices {
		neighbors, weights := g.Neighbors(v)
		for i, u := range neighbors {
			if g.dense && weights[i] == 0 {
				continue
			}
			if at := position(u); at >= 0 {
				if sub.adjacent = append(sub.adjacent, at); g.weight != nil {
					sub.weight = append(sub.weight, weights[i])
				}
			} else if keepCut && weights[i] > 0 {
				sub.addFixed(k, len(vertices), weights[i])
			}
		}
		sub.start = append(sub.start, len(sub.adjacent))
	}
	sub.links = g.links.restrict(vertices, position)
	return sub.finish()
}

// addFixed adds to the fixed error of vertex v of n.
func (g *Graph) addFixed(v, n int, weight float64) {
	if g.fixed == nil {
		g.fixed = make([]float64, n)
	}
	g.fixed[v] += weight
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
