package graph

import (
	"context"
	"math"

	"github.com/localcc/localcc/internal/base/fault"
)

// Entries is a view of the caller's arrays as (row, column, weight) triples,
// made by Dense, CSR or List. Build checks the contents.
type Entries struct {
	Shape Shape
	// Matrix is set when (u, v) and (v, u) are separate entries that have to
	// agree. Set it on a List whose pairs are directed.
	Matrix bool
	walk   func(visit func(row, column int, w float64) error) error
	values []float64 // of a dense matrix
	sorted int       // the number of entries, if they come row by row and in ascending order
}

// Dense views a row-major matrix.
func Dense(shape Shape, values []float64) Entries {
	return Entries{shape, true, func(visit func(int, int, float64) error) error {
		if len(values) != shape.Rows*shape.Columns {
			return fault.Invalid("a %d x %d matrix cannot have %d values", shape.Rows, shape.Columns, len(values))
		}
		for row := range shape.Rows {
			for column, w := range values[row*shape.Columns:][:shape.Columns] {
				if err := visit(row, column, w); err != nil {
					return err
				}
			}
		}
		return nil
	}, values, 0}
}

// CSR views a compressed sparse row matrix, whose indices ascend strictly
// within each row. Nil weights are all 1.
func CSR(shape Shape, offsets []int64, indices []int32, weights []float64) Entries {
	return Entries{shape, true, func(visit func(int, int, float64) error) error {
		if len(offsets) != shape.Rows+1 || offsets[0] != 0 || offsets[shape.Rows] != int64(len(indices)) ||
			weights != nil && len(weights) != len(indices) {
			return fault.Invalid("offsets must be %d values from 0 to %d, the number of indices and weights",
				shape.Rows+1, len(indices))
		}
		for row := range shape.Rows {
			lo, hi := offsets[row], offsets[row+1]
			if hi < lo || hi > int64(len(indices)) {
				return fault.Invalid("offsets must ascend to %d, but offsets[%d] is %d after %d", len(indices), row+1, hi, lo)
			}
			for i := lo; i < hi; i++ {
				if i > lo && indices[i] <= indices[i-1] {
					return fault.Invalid("row %d has index %d after %d; indices must be sorted and not repeated",
						row, indices[i], indices[i-1])
				}
				if err := visit(row, int(indices[i]), weightAt(weights, int(i))); err != nil {
					return err
				}
			}
		}
		return nil
	}, nil, len(indices)}
}

// List views pairs in any order. In a bipartite shape, sources are rows and
// targets are columns, each counted from 0. Nil weights are all 1.
func List(shape Shape, sources, targets []int32, weights []float64) Entries {
	return Entries{shape, false, func(visit func(int, int, float64) error) error {
		if len(sources) != len(targets) || weights != nil && len(weights) != len(sources) {
			return fault.Invalid("got %d sources, %d targets and %d weights", len(sources), len(targets), len(weights))
		}
		for i, source := range sources {
			if err := visit(int(source), int(targets[i]), weightAt(weights, i)); err != nil {
				return err
			}
		}
		return nil
	}, nil, 0}
}

func weightAt(weights []float64, i int) float64 {
	if weights == nil {
		return 1
	}
	return weights[i]
}

// each checks the entries and yields those off the diagonal as vertex pairs.
func (in Entries) each(ctx context.Context, opts Options, yield func(u, v int32, w float64)) error {
	shift, seen := in.Shape.Vertices()-in.Shape.Columns, 0
	keepZeros := opts.Threshold != nil || !in.Matrix
	return in.walk(func(row, column int, w float64) error {
		if seen++; seen&pollMask == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		switch {
		case row < 0 || row >= in.Shape.Rows || column < 0 || column >= in.Shape.Columns:
			return fault.Invalid("the pair (%d, %d) is out of range for %d x %d", row, column, in.Shape.Rows, in.Shape.Columns)
		case row == column+shift:
		case !finite(w) && (!opts.OmitNaN || math.IsInf(w, 0)):
			return notFinite(fault.Vertex(row), fault.Vertex(column+shift), w)
		case w != 0 || keepZeros:
			yield(int32(row), int32(column+shift), w)
		}
		return nil
	})
}

func notFinite(u, v fault.Vertex, w float64) error {
	wayOut := "replace or drop it"
	if math.IsNaN(w) {
		wayOut = "replace it, or set nan_policy='omit' if the pair was not measured"
	}
	return fault.Invalid("the weight at (%v, %v) is %v; weights must be finite, so %s", u, v, w, wayOut)
}
