package graph

import (
	"context"
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/fault"
)

// Symmetrize is a rule for entries that disagree about one pair. In a matrix an
// absent mirror entry counts as 0; in a list of pairs only what is listed counts.
type Symmetrize int

// The rules. Strict accepts a symmetric matrix, one triangle of a matrix, and
// pairs repeated with one weight.
const (
	Strict Symmetrize = iota
	Sum
	Mean
	Max
	Min
)

// symmetryTolerance is the relative difference that rounding leaves between the
// two halves of a similarity matrix computed in single precision.
const symmetryTolerance = 1e-6

// merge leaves one entry for each pair, sorted, with its final weight.
func (b *buckets) merge(ctx context.Context, matrix bool, opts Options) error {
	var (
		keys          []uint64
		weights, same []float64
		kept, lo      int
	)
	rule := pairRule{opts, matrix, b.oneTriangle}
	for u := range len(b.start) - 1 {
		hi := b.start[u+1]
		if (u&pollMask == 0 || lo>>16 != hi>>16) && ctx.Err() != nil {
			return ctx.Err()
		}
		keys = keys[:0]
		for i, other := range b.other[lo:hi] {
			keys = append(keys, uint64(other)<<32|uint64(i))
		}
		slices.Sort(keys)
		if b.weight != nil {
			weights = append(weights[:0], b.weight[lo:hi]...)
		}
		for i := 0; i < len(keys); {
			v, first := uint32(keys[i]>>33), i
			for same = same[:0]; i < len(keys) && uint32(keys[i]>>33) == v; i++ {
				if b.weight == nil {
					same = append(same, 1)
				} else {
					same = append(same, weights[uint32(keys[i])])
				}
			}
			w, listed, err := rule.weigh(u, int(v), same, keys[first]>>32&1 == 0, keys[i-1]>>32&1 == 1)
			if err != nil {
				return err
			} else if !listed {
				continue
			}
			if b.other[kept] = v; b.weight != nil {
				b.weight[kept] = w
			}
			kept++
		}
		lo, b.start[u+1] = hi, kept
	}
	if b.other = b.other[:kept]; b.weight != nil {
		b.weight = b.weight[:kept]
	}
	return nil
}

// pairRule turns the entries for one pair into its weight.
type pairRule struct {
	Options
	// matrix is set if an entry has a mirror entry, and oneTriangle if none lies on one side of the diagonal.
	matrix, oneTriangle bool
}

// weigh is told which sides of the diagonal the entries come from, and overwrites them. The weight is NaN for a pair that was not measured.
func (r *pairRule) weigh(u, v int, same []float64, above, below bool) (w float64, listed bool, err error) {
	if r.matrix {
		same = r.mirrored(same, above, below)
	}
	if r.OmitNaN {
		if same = slices.DeleteFunc(same, math.IsNaN); len(same) == 0 {
			return math.NaN(), true, nil
		}
	}
	w, agree := r.Symmetrize.combine(same)
	if !agree {
		return 0, false, disagreement(fault.Vertex(u), fault.Vertex(v), same, r.matrix)
	}
	if w == 0 && r.Threshold == nil {
		return 0, false, nil
	}
	return r.signed(w), true, nil
}

// mirrored completes a matrix's entries for one pair with the absent zero.
func (r *pairRule) mirrored(same []float64, above, below bool) []float64 {
	switch {
	case r.oneTriangle && r.Symmetrize == Strict:
		if len(same) == 2 && (same[0] == 0 || same[1] == 0) {
			return append(same[:0], same[0]+same[1])
		}
	case r.Distances: // 0 would say that the two are the same
	case !below:
		return append(same, 0)
	case !above:
		return slices.Insert(same, 0, 0)
	}
	return same
}

// settleUnmeasured makes the pairs that merge left as NaN weigh nothing. They have
// to stay listed for that only if unlisted pairs weigh something.
func (b *buckets) settleUnmeasured(keepListed bool) {
	if b.weight == nil {
		return
	}
	kept, lo := 0, 0
	for u := range len(b.start) - 1 {
		for i := lo; i < b.start[u+1]; i++ {
			w := b.weight[i]
			if math.IsNaN(w) {
				if w = 0; !keepListed {
					continue
				}
			}
			b.other[kept], b.weight[kept] = b.other[i], w
			kept++
		}
		lo, b.start[u+1] = b.start[u+1], kept
	}
	b.other, b.weight = b.other[:kept], b.weight[:kept]
}

func (s Symmetrize) combine(weights []float64) (w float64, agree bool) {
	if len(weights) > 2 { // so that the order of the entries does not round a sum differently
		slices.Sort(weights)
	}
	least, most, sum := weights[0], weights[0], weights[0]
	for _, w := range weights[1:] {
		least, most, sum = min(least, w), max(most, w), sum+w
	}
	switch s {
	case Sum:
		return sum, true
	case Mean:
		return sum / float64(len(weights)), true
	case Max:
		return most, true
	case Min:
		return least, true
	default:
		return least + (most-least)/2, most-least <= symmetryTolerance*max(most, -least)
	}
}

func disagreement(u, v fault.Vertex, weights []float64, matrix bool) error {
	const wayOut = `; set symmetrize to "sum", "mean", "max" or "min" to combine them`
	if matrix && len(weights) == 2 {
		return fault.Invalid("the matrix is not symmetric: entry (%v, %v) is %v but entry (%v, %v) is %v"+wayOut,
			u, v, weights[0], v, u, weights[1])
	}
	return fault.Invalid("the pair (%v, %v) is listed with different weights, %v and %v"+wayOut,
		u, v, slices.Min(weights), slices.Max(weights))
}
