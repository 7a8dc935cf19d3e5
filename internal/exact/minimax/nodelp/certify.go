package nodelp

import (
	"math"

	"github.com/localcc/localcc/internal/bound"
)

// Certify returns the least that the basis's mix of rows can be, over all shares, less a margin
// for rounding. If that is positive, no shares keep every row at or below 0.
func (lp *LP) Certify() float64 {
	least, magnitude := 0.0, 0.0
	lp.factors = lp.factors[:0]
	for i, r := range lp.Tight {
		factor := max(0, flushed(-lp.line(0)[i]))
		lp.factors = append(lp.factors, factor)
		least += factor * lp.rows[r].Constant
		magnitude += factor * lp.rows[r].Magnitude
	}
	lp.mix(lp.Tight, lp.factors)
	cheapest := lp.keySlopes
	for column := range cheapest {
		cheapest[column] = math.Inf(1)
	}
	for option := range int32(lp.options) {
		slopes := lp.of(lp.slopes, option)
		for column, cost := range lp.of(lp.costs, option) {
			if cost != math.Inf(1) {
				cheapest[column] = min(cheapest[column], slopes[column])
			}
		}
	}
	for _, slope := range cheapest {
		least += slope
		magnitude += math.Abs(slope)
	}
	lp.Work += 2 * len(lp.costs)
	const underflow = 1e-200 // what a product can lose before a large size brings it up
	return least - 4*bound.RoundingError*magnitude - underflow
}

// Regret is, right after Certify, at least what its result rises by if a column has to take an option.
func (lp *LP) Regret(column, option int32) float64 {
	slope := lp.of(lp.slopes, option)[column]
	return slope - lp.keySlopes[column] - 4*bound.RoundingError*math.Abs(slope)
}
