package graph

// Contract returns the graph whose vertices are the cells, with each pair's weight multiplied by the
// weights of its two vertices. The sum of weights[v] * error(v), in a clustering that keeps the cells
// whole, is then forced plus the violated weight of the contracted graph.
//
// If unlisted pairs weigh something, the graph must have one side and the weights must be equal.
// If they do not, regions may label the vertices, and pairs between two regions are left out.
func (g *Graph) Contract(cells *Partition, weights []float64, regions []int32) (contracted *Graph, forced float64) {
	k := cells.Len()
	c := &Graph{rows: k}
	if g.missing > 0 && k > 0 {
		c.missing, c.sizes = 2*weights[0]*g.missing, make([]float64, k)
		for v, cell := range cells.Of {
			c.sizes[cell] += g.Size(int32(v))
		}
	}
	// The two signs are added up apart, so that what cancels between them is known exactly.
	type link struct{ positive, negative, listed float64 }
	links, seenBy := make([]link, k), make([]int32, k)
	upper := buckets{start: make([]int, 1, k+1)}
	var others []int32
	for a := range int32(k) {
		others, links[a], seenBy[a] = others[:0], link{}, a+1
		inside, before := 0.0, 0.0 // the products of sizes over the cell's pairs
		for _, v := range cells.Members(a) {
			size := g.Size(v)
			forced, inside, before = forced+weights[v]*g.Fixed(v), inside+before*size, before+size
			neighbors, listed := g.Neighbors(v)
			for i, u := range neighbors {
				b := cells.Of[u]
				if b < a || b == a && u <= v || regions != nil && regions[u] != regions[v] {
					continue
				}
				if seenBy[b] != a+1 {
					links[b], seenBy[b], others = link{}, a+1, append(others, b)
				}
				l := &links[b]
				if g.missing > 0 {
					l.listed += size * g.Size(u)
					l.positive, l.negative = addSigned(l.positive, l.negative, listed[i]*2*weights[0])
				} else {
					l.positive, l.negative = addSigned(l.positive, l.negative, listed[i]*(weights[u]+weights[v]))
				}
			}
		}
		forced += links[a].negative + c.missing*max(0, inside-links[a].listed)
		for _, b := range others {
			l := links[b]
			if c.missing > 0 {
				l.negative += c.missing * max(0, c.sizes[a]*c.sizes[b]-l.listed)
			}
			if forced += min(l.positive, l.negative); l.positive != l.negative || c.missing > 0 {
				upper.other, upper.weight = append(upper.other, uint32(b)), append(upper.weight, l.positive-l.negative)
			}
		}
		upper.start = append(upper.start, len(upper.other))
	}
	upper.mirrorUnsorted(c)
	if c.missing == 0 || k == g.N() && g.sizes == nil {
		c.sizes = nil
	}
	return c.finish().held(), forced
}

func addSigned(positive, negative, w float64) (float64, float64) {
	if w > 0 {
		return positive + w, negative
	}
	return positive, negative - w
}

// mirrorUnsorted is mirror for buckets in any order. Each pass fills one half of the lists in ascending order.
func (b *buckets) mirrorUnsorted(g *Graph) {
	n := len(b.start) - 1
	start := b.mirroredStarts()
	g.adjacent, g.weight = make([]int32, 2*len(b.other)), make([]float64, 2*len(b.other))
	for u := range n {
		for i := b.start[u]; i < b.start[u+1]; i++ {
			at := &start[b.other[i]+1]
			g.adjacent[*at], g.weight[*at] = int32(u), b.weight[i]
			*at++
		}
	}
	for v, first := 0, 0; v < n; v++ {
		end := start[v+1]
		for i := first; i < end; i++ {
			at := &start[g.adjacent[i]+1]
			g.adjacent[*at], g.weight[*at] = int32(v), g.weight[i]
			*at++
		}
		first = end + b.start[v+1] - b.start[v]
	}
	g.start = start[:n+1]
}
