package graph

// buckets holds each pair once, at its smaller vertex and in any order.
type buckets struct {
	start  []int // by smaller vertex, into other and weight
	other  []int32
	weight []float64
}

// accumulate replaces counts by their running sums.
//
// The counting sorts of this package count class c at c+2. After accumulate, entry c+1 is where class c starts,
// and serves as its cursor. Once the classes are filled, each cursor has reached the start of the next class, so
// entry c is where class c starts, and no second array was needed.
func accumulate[T int | int32](counts []T) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}

// listCursors returns, at v+1, where v's list starts once each pair is listed at both ends. See accumulate.
func (b *buckets) listCursors() []int {
	n := len(b.start) - 1
	start := make([]int, n+2)
	for u := range n {
		start[u+2] += b.start[u+1] - b.start[u]
	}
	for _, v := range b.other {
		start[v+2]++
	}
	accumulate(start)
	return start
}

// mirror lists each pair in g, at both of its vertices. It needs no sort: one pass gives each vertex its smaller
// neighbours in ascending order, and a second pass over those gives each its larger ones.
func (b *buckets) mirror(g *Graph) {
	n := len(b.start) - 1
	start := b.listCursors()
	g.adjacent = make([]int32, 2*len(b.other))
	g.weight = make([]float64, 2*len(b.other))
	for u := range n {
		for i := b.start[u]; i < b.start[u+1]; i++ {
			at := &start[b.other[i]+1]
			g.adjacent[*at], g.weight[*at] = int32(u), b.weight[i]
			*at++
		}
	}
	first := 0 // of v's list
	for v := range n {
		endOfSmaller := start[v+1]
		for i := first; i < endOfSmaller; i++ {
			at := &start[g.adjacent[i]+1]
			g.adjacent[*at], g.weight[*at] = int32(v), g.weight[i]
			*at++
		}
		first = endOfSmaller + b.start[v+1] - b.start[v]
	}
	g.start = start[:n+1]
}
