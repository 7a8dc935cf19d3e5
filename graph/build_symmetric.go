package graph

import (
	"context"
	"slices"
)

// copySymmetric gives g the rows of a sparse matrix that is exactly symmetric, and reports whether it was.
// That takes a third of the time of sorting the entries into pairs, which any other input needs.
func copySymmetric(ctx context.Context, in Entries, opts Options, g *Graph) (bool, error) {
	n := in.Shape.Rows
	if in.sorted == 0 || !in.Matrix || in.Shape.Bipartite || opts.Weigh != nil || afford(opts, n, float64(in.sorted)*bytesPerEntry) != nil {
		return false, nil
	}
	rows := &Graph{start: make([]int, n+1), adjacent: make([]int32, 0, in.sorted)}
	if !opts.keepsOnes() {
		rows.weight = make([]float64, 0, in.sorted)
	}
	err := in.each(ctx, opts, func(u, v int32, w float64) {
		if w != 1 && rows.weight == nil {
			rows.weight = append(make([]float64, 0, in.sorted), slices.Repeat([]float64{1}, len(rows.adjacent))...)
		}
		if rows.start[u+1]++; rows.weight != nil {
			rows.weight = append(rows.weight, w)
		}
		rows.adjacent = append(rows.adjacent, v)
	})
	for v := range n {
		rows.start[v+1] += rows.start[v]
	}
	if err != nil || !rows.symmetric(ctx) {
		return false, err
	}
	both := make([]float64, 2)
	for i, w := range rows.weight {
		both[0], both[1] = w, w
		w, _ = opts.Symmetrize.combine(both)
		rows.weight[i] = opts.signed(w)
	}
	g.start, g.adjacent, g.weight = rows.start, rows.adjacent, rows.weight
	return true, nil
}

// symmetric reports whether each entry of the sorted rows has a mirror entry of the same weight, or false if ctx ends first.
func (g *Graph) symmetric(ctx context.Context) bool {
	unmatched := slices.Clone(g.start) // by row: its first entry that no earlier row has mirrored
	for u := range len(g.start) - 1 {
		if u&pollMask == 0 && ctx.Err() != nil {
			return false
		}
		for i := unmatched[u]; i < g.start[u+1]; i++ {
			v := g.adjacent[i]
			mirror := unmatched[v]
			if int(v) < u || mirror == g.start[v+1] || int(g.adjacent[mirror]) != u || g.weight != nil && g.weight[mirror] != g.weight[i] {
				return false
			}
			unmatched[v]++
		}
	}
	return true
}
