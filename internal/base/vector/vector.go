// Package vector holds the inner loops for dense graphs and for the minimax tree. Each has a portable form,
// and one with AVX2 for machines that have it.
//
// The two forms round alike, so the machine changes no result. Both add up in four lanes, and neither fuses
// a product with a sum. In the portable forms, the conversions to float64 forbid the compiler to do that.
package vector

import "math"

// lanes is the number of float64 in a register.
const lanes = 4

// vectorized is how many of n values the AVX2 form takes. The portable form takes the rest.
func vectorized(n int) int {
	if !accelerated {
		return 0
	}
	return n - n%lanes
}

// Transfer takes row[i] * (weights[i] + own) from from[i], and adds it to to[i].
func Transfer(from, to, row, weights []float64, own float64) {
	n := vectorized(len(row))
	if n > 0 {
		transferAVX2(from[:n], to[:n], row[:n], weights[:n], own)
	}
	transferPortable(from[n:], to[n:], row[n:], weights[n:], own)
}

func transferPortable(from, to, row, weights []float64, own float64) {
	for i, w := range row {
		cost := float64(w * (weights[i] + own))
		from[i] -= cost
		to[i] += cost
	}
}

// Violated is the error of a vertex with this row of weights, if its label is own. It adds up the positive
// entries with another label, and the absolute values of the negative entries with the same label.
func Violated(row []float64, labels []int32, own int32) float64 {
	var sums [lanes]float64
	n := vectorized(len(row))
	if n > 0 {
		violatedAVX2(&sums, row[:n], labels[:n], own)
	}
	violatedPortable(&sums, row[n:], labels[n:], own)
	return total(sums)
}

func violatedPortable(sums *[lanes]float64, row []float64, labels []int32, own int32) {
	for i, w := range row {
		if labels[i] == own {
			w = -w
		}
		sums[i%lanes] += float64((w + math.Abs(w)) / 2) // max(w, 0) without a branch
	}
}

// Moments returns the sums of w, slopes[i] * w and curvatures[i] * w * w, where w is row[members[i]].
// The members must be indices into row: the vector form does not check them.
func Moments(row []float64, members []int32, slopes, curvatures []float64) (plain, first, second float64) {
	var sums [3][lanes]float64
	n := vectorized(len(members))
	if n > 0 {
		momentsAVX2(&sums, row, members[:n], slopes[:n], curvatures[:n])
	}
	momentsPortable(&sums, row, members[n:], slopes[n:], curvatures[n:])
	return total(sums[0]), total(sums[1]), total(sums[2])
}

func momentsPortable(sums *[3][lanes]float64, row []float64, members []int32, slopes, curvatures []float64) {
	for i, u := range members {
		w := row[u]
		sums[0][i%lanes] += w
		sums[1][i%lanes] += float64(slopes[i] * w)
		sums[2][i%lanes] += float64(curvatures[i] * w * w)
	}
}

func total(sums [lanes]float64) float64 { return (sums[0] + sums[1]) + (sums[2] + sums[3]) }

// Bit is 1 for true and 0 for false. It compiles without a branch.
func Bit(condition bool) uint64 {
	if condition {
		return 1
	}
	return 0
}
