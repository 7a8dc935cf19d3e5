package graph

import "slices"

// Number is a type in which weights can be read without a copy.
type Number interface {
	float64 | float32 | int32
}

// numbers gives access to the caller's values, whichever type of Number they have.
type numbers interface {
	len() int
	// read returns the values lo..hi-1, which the caller must not change. If they need converting, they are in the
	// buffer, which it grows as needed.
	read(buffer *[]float64, lo, hi int) []float64
}

type typed[T Number] []T

func (values typed[T]) len() int { return len(values) }

func (values typed[T]) read(buffer *[]float64, lo, hi int) []float64 {
	if doubles, ok := any(values).(typed[float64]); ok {
		return doubles[lo:hi]
	}
	converted := slices.Grow((*buffer)[:0], hi-lo)[:hi-lo]
	for i, x := range values[lo:hi] {
		converted[i] = float64(x)
	}
	*buffer = converted
	return converted
}
