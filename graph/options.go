package graph

import (
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/fault"
	"github.com/localcc/localcc/internal/base/parallel"
)

// Options say how entries become signed weights, in the order of the fields.
// The zero value takes the entries as they are.
type Options struct {
	// Symmetrize combines entries that disagree about one pair.
	Symmetrize Symmetrize
	// Threshold, if not nil, is subtracted from every listed weight. In a dense
	// matrix it makes the zeros listed too.
	Threshold *float64
	// Weigh, if not nil, turns each listed value into its weight. With a Threshold it sees the zeros too.
	Weigh func(float64) float64 `json:"-"`
	// SignsOnly replaces each weight by its sign.
	SignsOnly bool
	// Missing is the weight of unlisted pairs. Nil means 0 if a negative pair is
	// listed, and otherwise 1.
	Missing *float64
	// Sizes has a number for each vertex, by which the weight of its unlisted pairs
	// is multiplied. Nil is all 1.
	Sizes []float64
	// MemoryLimit is in bytes; 0 means half of the machine's memory.
	MemoryLimit int64

	// Distances takes the entries for distances, so a pair weighs Threshold less
	// its entry. An absent mirror entry then does not count as 0.
	Distances bool
	// OmitNaN takes NaN for "not measured". A pair with no other entry weighs
	// nothing, whatever Missing is.
	OmitNaN bool
	// Storage is optional zeroed memory. A Dense graph that is built from a dense matrix keeps its weights
	// there if they fit. Memory from outside Go spares a copy, and the garbage collector's headroom.
	Storage []float64 `json:"-"`
	// Borrow lets the graph keep the arrays of its entries in place of a copy. They must not change while it is in use.
	Borrow bool
	// Workers is the number of threads that build the graph; 0 is one per core. It does not change the graph.
	Workers int

	team *parallel.Team
}

func (o Options) check() error {
	switch {
	case o.Symmetrize < Strict || o.Symmetrize > Min:
		return fault.Invalid("unknown symmetrize rule %d", o.Symmetrize)
	case o.Threshold != nil && !finite(*o.Threshold):
		return fault.Invalid("threshold must be finite, got %v", *o.Threshold)
	case o.Distances && o.Threshold == nil:
		return fault.Invalid("distances need a threshold; " +
			"set threshold= to the distance below which a pair belongs together")
	case o.Missing != nil && (!finite(*o.Missing) || *o.Missing < 0):
		return fault.Invalid("missing must be a finite number >= 0, got %v", *o.Missing)
	case o.MemoryLimit < 0:
		return fault.Invalid("memory_limit must not be negative, got %d", o.MemoryLimit)
	case o.Workers < 0:
		return fault.Invalid("n_jobs must not be negative, got %d", o.Workers)
	}
	return nil
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// accepts reports whether w is a valid entry.
func (o *Options) accepts(w float64) bool { return finite(w) || o.OmitNaN && math.IsNaN(w) }

// signed turns the combined entries of a pair into its signed weight.
func (o *Options) signed(w float64) float64 {
	if o.Threshold != nil {
		w -= *o.Threshold
	}
	if o.Distances {
		w = 0 - w // not -w, which would leave a negative zero
	}
	if o.Weigh != nil {
		w = o.Weigh(w)
	}
	if o.SignsOnly && w != 0 {
		return math.Copysign(1, w)
	}
	return w
}

// keepsOnes reports whether entries that are all 1 give weights that are all 1.
func (o *Options) keepsOnes() bool {
	return o.Threshold == nil && o.Weigh == nil && o.Symmetrize == Strict
}

// keepsSymmetric reports whether two equal entries give a pair their own value.
func (o *Options) keepsSymmetric() bool {
	return o.Threshold == nil && o.Weigh == nil && !o.SignsOnly && o.Symmetrize != Sum
}

// missingFor returns the weight of unlisted pairs, given those of the listed ones.
func (o *Options) missingFor(listed []float64) float64 {
	switch {
	case o.Missing != nil:
		return *o.Missing
	case slices.ContainsFunc(listed, func(w float64) bool { return w < 0 }):
		return 0
	default:
		return 1
	}
}
