package graph

import (
	"context"
	"slices"
)

// copySymmetric returns an unfinished graph with the rows of a CSR matrix that is exactly symmetric, and nil for
// any other input. Copying takes a third of the time of sortIntoPairs.
func copySymmetric(ctx context.Context, in Entries, opts Options) (*Graph, error) {
	n, count := in.Shape.Rows, in.sortedCount
	if count == 0 || !in.Matrix || in.Shape.Bipartite || opts.Weigh != nil {
		return nil, nil
	}
	if fits := checkMemory(opts, n, float64(count)*bytesPerEntry) == nil; !fits {
		return nil, nil // the count includes zeros and the diagonal, so leave the refusal to sortIntoPairs
	}
	g := &Graph{rows: n, start: make([]int, n+1), adjacent: make([]int32, 0, count)}
	if !opts.keepsOnes() {
		g.weight = make([]float64, 0, count)
	}
	err := in.each(ctx, opts, func(u, v int32, w float64) {
		if w != 1 && g.weight == nil {
			g.weight = append(make([]float64, 0, count), slices.Repeat([]float64{1}, len(g.adjacent))...)
		}
		g.start[u+1]++
		g.adjacent = append(g.adjacent, v)
		if g.weight != nil {
			g.weight = append(g.weight, w)
		}
	})
	accumulate(g.start)
	if err != nil || !g.symmetric(ctx) {
		return nil, err
	}
	both := make([]float64, 2)
	for i, w := range g.weight {
		both[0], both[1] = w, w
		combined, _ := opts.Symmetrize.combine(both)
		g.weight[i] = opts.signed(combined)
	}
	return g, nil
}

// symmetric reports whether each entry has a mirror entry of the same weight. It is false if ctx ends first.
func (g *Graph) symmetric(ctx context.Context) bool {
	unmatched := slices.Clone(g.start) // by row: its first entry that no earlier row has mirrored
	for u := range g.N() {
		if u&pollMask == 0 && ctx.Err() != nil {
			return false
		}
		for i := unmatched[u]; i < g.start[u+1]; i++ {
			v := g.adjacent[i]
			mirror := unmatched[v]
			if int(v) < u || mirror == g.start[v+1] || int(g.adjacent[mirror]) != u {
				return false
			}
			if g.weight != nil && g.weight[mirror] != g.weight[i] {
				return false
			}
			unmatched[v]++
		}
	}
	return true
}
