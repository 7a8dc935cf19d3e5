package graph

// Contract returns the graph whose vertices are the cells, with each pair's weight multiplied by the
// weights of its two vertices. The sum of weights[v] * error(v), in a clustering that keeps the cells
// whole, is then forced plus the violated weight of the contracted graph.
//
// If unlisted pairs weigh something, the graph must have one side and the weights must be equal.
// If they do not, regions may label the vertices, and pairs between two regions are left out.
func (g *Graph) Contract(cells *Partition, weights []float64, regions []int32) (contracted *Graph, forced float64) {
	k := cells.Len()
	c := &Graph{rows: k, team: g.team}
	if g.missing > 0 && k > 0 {
		c.missing = 2 * weights[0] * g.missing
		c.sizes = make([]float64, k)
		for v, cell := range cells.Of {
			c.sizes[cell] += g.Size(int32(v))
		}
	}
	upper := buckets{start: make([]int, 1, k+1)}
	// For the present cell a, bundles[b] sums its pairs with cell b. It is valid if seenBy[b] is a+1.
	bundles := make([]bundle, k)
	seenBy := make([]int32, k)
	var others []int32 // the later cells with a valid bundle
	for a := range int32(k) {
		others = others[:0]
		bundles[a] = bundle{}
		seenBy[a] = a + 1
		sizeSoFar := 0.0
		innerSizes := 0.0 // the sum of size(u) * size(v) over all pairs in the cell
		for _, v := range cells.Members(a) {
			size := g.Size(v)
			forced += weights[v] * g.Fixed(v)
			innerSizes += sizeSoFar * size
			sizeSoFar += size
			neighbors, listed := g.Neighbors(v)
			for i, u := range neighbors {
				b := cells.Of[u]
				if b < a || b == a && u <= v {
					continue // the pair is counted from its other end
				}
				if regions != nil && regions[u] != regions[v] {
					continue
				}
				if seenBy[b] != a+1 {
					bundles[b] = bundle{}
					seenBy[b] = a + 1
					others = append(others, b)
				}
				between := &bundles[b]
				if g.missing > 0 {
					between.listedSizes += size * g.Size(u)
					between.add(listed[i] * 2 * weights[0])
				} else {
					between.add(listed[i] * (weights[u] + weights[v]))
				}
			}
		}
		// The negative pairs within a cell are always violated.
		forced += bundles[a].negative + c.missing*max(0, innerSizes-bundles[a].listedSizes)
		for _, b := range others {
			between := bundles[b]
			if c.missing > 0 {
				between.negative += c.missing * max(0, c.sizes[a]*c.sizes[b]-between.listedSizes)
			}
			// Whether two cells are joined or not, the pairs of one sign between them are violated.
			forced += min(between.positive, between.negative)
			if between.positive != between.negative || c.missing > 0 {
				upper.other = append(upper.other, b)
				upper.weight = append(upper.weight, between.positive-between.negative)
			}
		}
		upper.start = append(upper.start, len(upper.other))
	}
	upper.mirror(c)
	if c.missing == 0 || k == g.N() && g.sizes == nil {
		c.sizes = nil // they multiply nothing, or are all 1
	}
	return c.finish().inBestForm(), forced
}

// bundle sums the listed pairs between two cells.
type bundle struct {
	// The two signs are added up apart, so that the weight that cancels between them is known exactly.
	positive, negative float64
	// listedSizes is the sum of size(u) * size(v). The rest of the product of the cells' sizes is unlisted.
	listedSizes float64
}

func (b *bundle) add(w float64) {
	if w > 0 {
		b.positive += w
	} else {
		b.negative -= w
	}
}
