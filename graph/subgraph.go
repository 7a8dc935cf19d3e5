package graph

import "slices"

// Positions returns a function that gives a vertex's index in vertices, or -1. The vertices ascend, and are below n.
// Making the function takes time in proportion to len(vertices), however large n is.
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
		bipartite: g.bipartite,
		start:     make([]int, 1, len(vertices)+1),
		missing:   g.missing,
		sizes:     Gather(g.sizes, vertices),
		fixed:     Gather(g.fixed, vertices),
		team:      g.team,
	}
	if allOnes(sub.sizes) {
		sub.sizes = nil
	}
	mostSlots := 0
	for _, v := range vertices {
		sub.rows += 1 - g.Side(v)
		mostSlots += min(g.Degree(v), len(vertices))
	}
	g.prefetchLists(vertices)
	sub.adjacent = make([]int32, 0, mostSlots)
	if g.weight != nil {
		sub.weight = make([]float64, 0, mostSlots)
	}
	position := Positions(g.N(), vertices)
	for k, v := range vertices {
		neighbors, weights := g.Neighbors(v)
		for i, u := range neighbors {
			if g.dense && weights[i] == 0 {
				continue
			}
			if at := position(u); at >= 0 {
				sub.adjacent = append(sub.adjacent, at)
				if g.weight != nil {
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

// induceMatrix is induce for a part of a Dense graph that is large enough to stay one.
func (g *Graph) induceMatrix(vertices []int32, keepCut bool) *Graph {
	shape := Square(len(vertices))
	if g.bipartite {
		rows, _ := slices.BinarySearch(vertices, int32(g.rows))
		shape = Shape{Rows: rows, Columns: len(vertices) - rows, Bipartite: true}
	}
	position := Positions(g.N(), vertices)
	sub := newMatrix(shape, nil)
	sub.fixed = Gather(g.fixed, vertices)
	sub.team = g.team
	sub.links = g.links.restrict(vertices, position)
	for k, v := range vertices {
		others, row := sub.Neighbors(int32(k))
		for i, other := range others {
			row[i] = *g.entry(v, vertices[other])
		}
		if !keepCut {
			continue
		}
		neighbors, weights := g.Neighbors(v)
		for i, u := range neighbors {
			if weights[i] > 0 && position(u) < 0 {
				sub.addFixed(k, len(vertices), weights[i])
			}
		}
	}
	return sub.finish()
}

// addFixed adds to v's fixed error, in an unfinished graph that will have n vertices.
func (g *Graph) addFixed(v, n int, weight float64) {
	if g.fixed == nil {
		g.fixed = make([]float64, n)
	}
	g.fixed[v] += weight
}
