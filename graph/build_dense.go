package graph

import (
	"cmp"
	"context"
	"math"

	"github.com/localcc/localcc/internal/base/fault"
)

// tile is the side of the squares in which a matrix is read together with its mirror image, so that both stay in cache.
const tile = 64

// buildMatrix makes a Dense graph straight from a matrix, by the same rules as collect and merge.
// It returns nil for a graph that is not to be Dense.
func buildMatrix(ctx context.Context, in Entries, opts Options) (*Graph, error) {
	shape := in.Shape
	if in.values == nil || len(in.values) != shape.Rows*shape.Columns || shape.Vertices() < leastDense ||
		opts.Weigh != nil || opts.Missing != nil && *opts.Missing > 0 {
		return nil, nil
	}
	found, err := survey(ctx, in, opts)
	if err != nil || opts.Threshold == nil && (!wantsMatrix(shape, found.entries) || opts.Missing == nil && !found.negative) {
		return nil, err
	}
	const bytesPerCell = 16 // its weight, and as much for the searches
	if err := afford(opts, shape.Vertices(), 2*float64(shape.pairs())*bytesPerCell); err != nil {
		return nil, err
	}
	g, rule := newMatrix(shape, opts.Storage), pairRule{opts, !shape.Bipartite, !found.above || !found.below}
	for lo := 0; lo < shape.Rows; lo += tile {
		if err := g.fillBand(in, &rule, lo, min(shape.Rows, lo+tile)); err != nil || ctx.Err() != nil {
			return nil, cmp.Or(ctx.Err(), err)
		}
	}
	if g, err = g.complete(opts.Sizes); err != nil || opts.Missing == nil && !g.negative || !wantsMatrix(shape, g.Pairs()) {
		return nil, err
	}
	return g, nil
}

// contents is what a matrix holds off its diagonal.
type contents struct {
	entries                int // that are not 0
	negative, above, below bool
}

func survey(ctx context.Context, in Entries, opts Options) (found contents, err error) {
	shift := in.Shape.Vertices() - in.Shape.Columns
	for u := 0; u < in.Shape.Rows && ctx.Err() == nil; u++ {
		signs, below := uint64(0), 0
		before := found.entries
		for v, w := range in.values[u*in.Shape.Columns:][:in.Shape.Columns] {
			if v+shift == u {
				below = found.entries - before
			} else if !finite(w) && (!opts.OmitNaN || math.IsInf(w, 0)) {
				return found, notFinite(fault.Vertex(u), fault.Vertex(v+shift), w)
			} else if w != 0 {
				found.entries, signs = found.entries+1, signs|math.Float64bits(w)
			}
		}
		found.negative, found.below, found.above = found.negative || signs>>63 == 1, found.below || below > 0, found.above || found.entries-before > below
	}
	return found, ctx.Err()
}

// fillBand writes the pairs of some rows with the later vertices. Of those that disagree, it names the first.
func (g *Graph) fillBand(in Entries, rule *pairRule, lo, hi int) (err error) {
	columns, shift := in.Shape.Columns, g.N()-in.Shape.Columns
	var mirror [tile][tile]float64
	for left := max(0, lo-shift); left < columns; left += tile {
		right := min(columns, left+tile)
		for column := left; column < right && rule.matrix; column++ {
			for i, w := range in.values[column*columns:][lo:hi] {
				mirror[i][column-left] = w
			}
		}
		for u := lo; u < hi; u++ {
			first := max(left, u+1-shift)
			above, weights := in.values[u*columns:][first:right], mirror[u-lo][first-left:right-left]
			if !rule.matrix {
				copy(weights, above)
			}
			if disagreed := rule.weighRow(u, first+shift, above, weights); disagreed != nil {
				err, hi = disagreed, u // only an earlier row can now come first
				break
			}
			copy(g.weight[g.start[u]+first:], weights)
		}
		for column := left; column < right; column++ {
			row := g.weight[g.start[column+shift]:]
			for u := lo; u < min(hi, column+shift); u++ {
				row[u] = mirror[u-lo][column-left]
			}
		}
	}
	return err
}

// weighRow turns the mirror entries of u's pairs with the vertices from first on into their weights.
func (r *pairRule) weighRow(u, first int, entries, mirror []float64) (err error) {
	// Under these options, entries that agree need none of weigh's other rules.
	plain, threshold := r.Symmetrize == Strict && !r.SignsOnly && !r.Distances, 0.0
	if r.Threshold != nil {
		threshold = *r.Threshold
	}
	for i, above := range entries {
		if below := mirror[i]; plain && math.Abs(above-below) <= symmetryTolerance*math.Abs(above) {
			least := min(above, below)
			mirror[i] = least + math.Abs(above-below)/2 - threshold
		} else if mirror[i], err = r.weighEntries(u, first+i, above, below); err != nil {
			return err
		}
	}
	return nil
}

// weighEntries is weigh for the entries of a matrix above and below its diagonal. It is 0 for a pair that has no weight.
func (r *pairRule) weighEntries(u, v int, above, below float64) (float64, error) {
	same := make([]float64, 0, 3)
	hasAbove, hasBelow := above != 0 || r.Threshold != nil, r.matrix && (below != 0 || r.Threshold != nil)
	if hasAbove {
		same = append(same, above)
	}
	if hasBelow {
		same = append(same, below)
	}
	if len(same) == 0 {
		return 0, nil
	}
	w, listed, err := r.weigh(u, v, same, hasAbove, hasBelow)
	if !listed || math.IsNaN(w) {
		return 0, err
	}
	return w, nil
}
