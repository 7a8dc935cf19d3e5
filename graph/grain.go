package graph

import (
	"math"
	"math/bits"
)

// Grain returns the largest power of two that divides all the values. It returns 0 if that power is so much
// smaller than the largest value that the values are in effect real numbers. Integers that a float64 holds
// exactly always have a grain.
func Grain(lists ...[]float64) float64 {
	const (
		rangeBits    = 24 // the largest value may be 2^rangeBits grains
		mantissaBits = 53
	)
	finest, largest := math.MaxInt, 0.0 // finest is the exponent of the lowest bit that any value has
	for _, values := range lists {
		previous := 0.0
		for _, w := range values {
			if w == 0 || w == previous {
				continue
			}
			previous = w
			fraction, exponent := math.Frexp(math.Abs(w))
			mantissa := uint64(fraction * (1 << mantissaBits))
			finest = min(finest, exponent-mantissaBits+bits.TrailingZeros64(mantissa))
			largest = max(largest, math.Abs(w))
			if finest < 0 && exponent-1-finest > rangeBits {
				return 0 // no later value can help, and most real weights end here at once
			}
		}
	}
	if largest == 0 {
		return 1
	}
	grain := math.Ldexp(1, finest)
	exactIntegers := grain >= 1 && largest <= 1<<mantissaBits
	if exactIntegers || largest <= grain*(1<<rangeBits) {
		return grain
	}
	return 0
}
