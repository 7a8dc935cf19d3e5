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

	// walk visits the entries in one of so many parts, and stops at the first error. There are count in all parts.
	walk  func(part, parts int, visit visitor) error
	count int

	values numbers // set by Dense, and by CSR if it has weights
	dense  bool
	// These are set by CSR.
	offsets []int64
	indices []int32
}

type visitor func(row, column int, w float64) error

// Dense views a row-major matrix.
func Dense(shape Shape, values []float64) Entries { return DenseOf(shape, values) }

// DenseOf is Dense for other types of number.
func DenseOf[T Number](shape Shape, values []T) Entries {
	walk := func(part, parts int, visit visitor) error {
		if len(values) != shape.Rows*shape.Columns {
			return fault.Invalid("a %d x %d matrix cannot have %d values", shape.Rows, shape.Columns, len(values))
		}
		for row := part * shape.Rows / parts; row < (part+1)*shape.Rows/parts; row++ {
			for column, w := range values[row*shape.Columns:][:shape.Columns] {
				if err := visit(row, column, float64(w)); err != nil {
					return err
				}
			}
		}
		return nil
	}
	return Entries{Shape: shape, Matrix: true, walk: walk, count: len(values), values: typed[T](values), dense: true}
}

// CSR views a compressed sparse row matrix, whose indices ascend strictly
// within each row. Nil weights are all 1.
func CSR(shape Shape, offsets []int64, indices []int32, weights []float64) Entries {
	return CSROf(shape, offsets, indices, weights)
}

// CSROf is CSR for other types of weight.
func CSROf[T Number](shape Shape, offsets []int64, indices []int32, weights []T) Entries {
	in := Entries{Shape: shape, Matrix: true, count: len(indices), offsets: offsets, indices: indices}
	if weights != nil {
		in.values = typed[T](weights)
	}
	in.walk = func(part, parts int, visit visitor) error {
		if !in.spansIndices() {
			return fault.Invalid("offsets must be %d values from 0 to %d, the number of indices and weights",
				shape.Rows+1, len(indices))
		}
		for row := part * shape.Rows / parts; row < (part+1)*shape.Rows/parts; row++ {
			lo, hi := offsets[row], offsets[row+1]
			if lo < 0 || hi < lo || hi > int64(len(indices)) {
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
	return in
}

// spansIndices reports whether the entries are a CSR matrix whose arrays have lengths that fit together.
func (in Entries) spansIndices() bool {
	rows, count := in.Shape.Rows, len(in.indices)
	if len(in.offsets) != rows+1 || in.offsets[0] != 0 || in.offsets[rows] != int64(count) {
		return false
	}
	return in.values == nil || in.values.len() == count
}

// List views pairs in any order. In a bipartite shape, sources are rows and
// targets are columns, each counted from 0. Nil weights are all 1.
func List(shape Shape, sources, targets []int32, weights []float64) Entries {
	walk := func(part, parts int, visit visitor) error {
		if len(sources) != len(targets) || weights != nil && len(weights) != len(sources) {
			return fault.Invalid("got %d sources, %d targets and %d weights", len(sources), len(targets), len(weights))
		}
		for i := part * len(sources) / parts; i < (part+1)*len(sources)/parts; i++ {
			if err := visit(int(sources[i]), int(targets[i]), weightAt(weights, i)); err != nil {
				return err
			}
		}
		return nil
	}
	return Entries{Shape: shape, walk: walk, count: len(sources)}
}

func weightAt[T Number](weights []T, i int) float64 {
	if weights == nil {
		return 1
	}
	return float64(weights[i])
}

// each checks the entries in one of so many parts, and yields those off the diagonal as pairs of vertices.
// A zero in a matrix is no entry, unless there is a threshold.
func (in Entries) each(ctx context.Context, opts Options, part, parts int, yield func(u, v int32, w float64)) error {
	shape := in.Shape
	firstColumn := shape.firstColumn()
	keepZeros := opts.Threshold != nil || !in.Matrix
	seen := 0
	return in.walk(part, parts, func(row, column int, w float64) error {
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
