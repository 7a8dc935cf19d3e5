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

	walk        func(visit visitor) error // visits each entry, and stops at the first error
	values      []float64                 // set by Dense
	sortedCount int                       // set by CSR, whose entries are sorted, to their number
}

type visitor func(row, column int, w float64) error

// Dense views a row-major matrix.
func Dense(shape Shape, values []float64) Entries {
	walk := func(visit visitor) error {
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
	}
	return Entries{Shape: shape, Matrix: true, walk: walk, values: values}
}

// CSR views a compressed sparse row matrix, whose indices ascend strictly
// within each row. Nil weights are all 1.
func CSR(shape Shape, offsets []int64, indices []int32, weights []float64) Entries {
	walk := func(visit visitor) error {
		spansIndices := len(offsets) == shape.Rows+1 && offsets[0] == 0 && offsets[shape.Rows] == int64(len(indices))
		if !spansIndices || weights != nil && len(weights) != len(indices) {
			return fault.Invalid("offsets must be %d values from 0 to %d, the number of indices and weights",
				shape.Rows+1, len(indices))
		}
		for row := range shape.Rows {
			lo, hi := offsets[row], offsets[row+1]
			if hi < lo || hi > int64(len(indices)) {
				return fault.Invalid("offsets must ascend to %d, but offsets[%d] is %d after %d",
					len(indices), row+1, hi, lo)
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
	}
	return Entries{Shape: shape, Matrix: true, walk: walk, sortedCount: len(indices)}
}

// List views pairs in any order. In a bipartite shape, sources are rows and
// targets are columns, each counted from 0. Nil weights are all 1.
func List(shape Shape, sources, targets []int32, weights []float64) Entries {
	walk := func(visit visitor) error {
		if len(sources) != len(targets) || weights != nil && len(weights) != len(sources) {
			return fault.Invalid("got %d sources, %d targets and %d weights", len(sources), len(targets), len(weights))
		}
		for i, source := range sources {
			if err := visit(int(source), int(targets[i]), weightAt(weights, i)); err != nil {
				return err
			}
		}
		return nil
	}
	return Entries{Shape: shape, walk: walk}
}

func weightAt(weights []float64, i int) float64 {
	if weights == nil {
		return 1
	}
	return weights[i]
}

// each checks the entries, and yields those off the diagonal as pairs of vertices.
// A zero in a matrix is no entry, unless there is a threshold.
func (in Entries) each(ctx context.Context, opts Options, yield func(u, v int32, w float64)) error {
	shape := in.Shape
	firstColumn := shape.firstColumn()
	keepZeros := opts.Threshold != nil || !in.Matrix
	seen := 0
	return in.walk(func(row, column int, w float64) error {
		seen++
		if seen&pollMask == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if row < 0 || row >= shape.Rows || column < 0 || column >= shape.Columns {
			return fault.Invalid("the pair (%d, %d) is out of range for %d x %d",
				row, column, shape.Rows, shape.Columns)
		}
		u, v := row, firstColumn+column
		if u == v {
			return nil
		}
		if !opts.accepts(w) {
			return notFinite(fault.Vertex(u), fault.Vertex(v), w)
		}
		if w != 0 || keepZeros {
			yield(int32(u), int32(v), w)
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
