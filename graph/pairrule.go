package graph

import (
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

// combine returns the one value of a pair's entries, which it may reorder, and whether the rule accepts them.
func (s Symmetrize) combine(entries []float64) (w float64, agree bool) {
	if len(entries) > 2 { // so that the order of the entries does not round a sum differently
		slices.Sort(entries)
	}
	least, most, sum := entries[0], entries[0], entries[0]
	for _, w := range entries[1:] {
		least = min(least, w)
		most = max(most, w)
		sum += w
	}
	switch s {
	case Sum:
		return sum, true
	case Mean:
		return sum / float64(len(entries)), true
	case Max:
		return most, true
	case Min:
		return least, true
	default:
		return least + (most-least)/2, most-least <= symmetryTolerance*max(most, -least)
	}
}

// pairRule turns the entries for one pair into its weight.
type pairRule struct {
	opts Options
	// mirrored is set for a square matrix, in which the entry (u, v) has the mirror entry (v, u).
	mirrored bool
	// oneTriangle is set if the entries that are not 0 all lie on one side of the diagonal.
	oneTriangle bool
}

// weigh returns the weight of the pair {u, v}, and whether to list it. It overwrites the pair's entries, and is
// told whether any of them lie above and below the diagonal. The weight is NaN for a pair that was not measured.
func (r *pairRule) weigh(u, v int, entries []float64, above, below bool) (w float64, listed bool, err error) {
	if r.mirrored {
		entries = r.withMirror(entries, above, below)
	}
	if r.opts.OmitNaN {
		entries = slices.DeleteFunc(entries, math.IsNaN)
		if len(entries) == 0 {
			return math.NaN(), true, nil
		}
	}
	w, agree := r.opts.Symmetrize.combine(entries)
	if !agree {
		return 0, false, disagreement(fault.Vertex(u), fault.Vertex(v), entries, r.mirrored)
	}
	if w == 0 && r.opts.Threshold == nil {
		return 0, false, nil
	}
	return r.opts.signed(w), true, nil
}

// withMirror adds a 0 for an absent mirror entry, or removes the 0 that only fills the empty triangle of a matrix.
func (r *pairRule) withMirror(entries []float64, above, below bool) []float64 {
	switch {
	case r.oneTriangle && r.opts.Symmetrize == Strict:
		if len(entries) == 2 && (entries[0] == 0 || entries[1] == 0) {
			return append(entries[:0], entries[0]+entries[1])
		}
	case r.opts.Distances:
		// An absent distance is unknown, whereas 0 would say that the two vertices are the same.
	case !below:
		return append(entries, 0)
	case !above:
		return slices.Insert(entries, 0, 0)
	}
	return entries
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
