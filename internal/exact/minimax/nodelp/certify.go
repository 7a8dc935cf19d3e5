package nodelp

import (
	"math"

	"github.com/localcc/localcc/internal/bound"
)

// Certify adds up the tight rows with the basis's multipliers, and returns the least that this sum can be over all
// shares, less a margin for rounding. If the result is positive, no shares keep every row at or below 0.
//
// That holds for any multipliers that are not negative, so an inaccurate basis can only weaken the result.
// The sum is linear, and so is least with each column wholly on its cheapest option.
func (lp *LP) Certify() float64 {
	var least, magnitude float64
	lp.factors = lp.factors[:0]
	for i, r := range lp.Basis.Tight {
		factor := max(0, flushed(-lp.Basis.line(0)[i]))
		lp.factors = append(lp.factors, factor)
		least += factor * lp.rows[r].Constant
		magnitude += factor * lp.rows[r].Magnitude
	}
	lp.setSlopes(lp.Basis.Tight, lp.factors)
	cheapest := lp.keySlopes
	for column := range cheapest {
		cheapest[column] = math.Inf(1)
	}
	for option := range int32(lp.options) {
		slopes := lp.slopesOf(option)
		for column, cost := range lp.costsOf(option) {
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
	const underflow = 1e-200 // covers a product that underflows and is then multiplied by a large size
	return least - 4*bound.RoundingError*magnitude - underflow
}

// CertifiedRise is a bound on how much the result of Certify rises if a column has to take an option.
// It reads the sum that Certify has formed, so no Solve may come between the two.
func (lp *LP) CertifiedRise(column, option int32) float64 {
	slope := lp.slopesOf(option)[column]
	return slope - lp.keySlopes[column] - 4*bound.RoundingError*math.Abs(slope)
}
