package graph

import "context"

// buckets holds entries grouped by their smaller vertex. It is filled by collect, reduced to one entry for each
// pair by merge, and turned into a graph's lists by mirror.
type buckets struct {
	start []int // by smaller vertex, into other and weight
	// other is the larger vertex. Until merge it is doubled, plus 1 for an entry below the diagonal.
	other  []uint32
	weight []float64 // nil if all are 1
	// oneTriangle is set if the entries that are not 0 all lie on one side of the diagonal.
	oneTriangle bool
}

// collect puts the entries into buckets by a counting sort.
func collect(ctx context.Context, in Entries, opts Options) (*buckets, error) {
	n := in.Shape.Vertices()
	if err := checkMemory(opts, n, 0); err != nil {
		return nil, err
	}
	b := &buckets{start: make([]int, n+2)}
	count, unweighted := 0, opts.keepsOnes()
	var above, below bool
	err := in.each(ctx, opts, func(u, v int32, w float64) {
		b.start[min(u, v)+2]++
		count++
		unweighted = unweighted && w == 1
		above = above || w != 0 && u < v
		below = below || w != 0 && u > v
	})
	if err != nil {
		return nil, err
	}
	if err := checkMemory(opts, n, float64(count)*bytesPerEntry); err != nil {
		return nil, err
	}
	accumulate(b.start)
	b.oneTriangle = !above || !below
	b.other = make([]uint32, count)
	if !unweighted {
		b.weight = make([]float64, count)
	}
	err = in.each(ctx, opts, func(u, v int32, w float64) {
		at := &b.start[min(u, v)+1]
		b.other[*at] = uint32(max(u, v)) << 1
		if u > v {
			b.other[*at]++
		}
		if !unweighted {
			b.weight[*at] = w
		}
		*at++
	})
	b.start = b.start[:n+1]
	return b, err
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

// truncate keeps the first count entries.
func (b *buckets) truncate(count int) {
	b.other = b.other[:count]
	if b.weight != nil {
		b.weight = b.weight[:count]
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

// mirror lists each merged pair in g, at both of its vertices.
func (b *buckets) mirror(ctx context.Context, g *Graph) error {
	n := len(b.start) - 1
	start := b.listCursors()
	g.adjacent = make([]int32, 2*len(b.other))
	if !allOnes(b.weight) {
		g.weight = make([]float64, len(g.adjacent))
	}
	for u := range n {
		if u&pollMask == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		for i := b.start[u]; i < b.start[u+1]; i++ {
			v := b.other[i]
			atU, atV := start[u+1], start[v+1]
			g.adjacent[atU], g.adjacent[atV] = int32(v), int32(u)
			if g.weight != nil {
				g.weight[atU], g.weight[atV] = b.weight[i], b.weight[i]
			}
			start[u+1]++
			start[v+1]++
		}
	}
	g.start = start[:n+1]
	return nil
}

// mirrorUnsorted is mirror for buckets whose entries are in any order. It needs no sort: one pass gives each
// vertex its smaller neighbours in ascending order, and a second pass over those gives each its larger ones.
func (b *buckets) mirrorUnsorted(g *Graph) {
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
