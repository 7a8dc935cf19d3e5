package exact

import (
	"math"

	"github.com/localcc/localcc/bound"
)

// certifyBasis is certify with the basis's multipliers.
func (s *nodeLP) certifyBasis() float64 {
	s.factors = s.factors[:0]
	for _, w := range s.line(0)[:len(s.tight)] {
		s.factors = append(s.factors, flushed(-w))
	}
	return s.certify(s.tight, s.factors)
}

// certify returns the least that a mix of rows can be at t = 0, over all shares
// that the node allows, less a margin for rounding. If that is positive, the
// node has no solution. It leaves the mix's coefficients in alpha.
func (s *nodeLP) certify(list []row, factors []float64) float64 {
	least, magnitude := 0.0, 0.0
	for i, r := range list {
		factors[i] = max(0, factors[i])
		constant, size := s.constant(r)
		least += factors[i] * constant
		magnitude += factors[i] * size
	}
	s.combine(list, factors)
	for _, c := range s.clusters {
		for _, u := range c.columns {
			a := c.alpha[u]
			if finite := math.Abs(a) <= math.MaxFloat64; !finite { // a product overflowed before a small size could bring it down
				return math.NaN()
			}
			if c.status[u] == in || c.status[u] == free && a < 0 {
				least += a
				magnitude += math.Abs(a)
			}
		}
	}
	const underflow = 1e-200 // what a product can lose before a large size brings it up
	return least - 4*bound.RoundingError*magnitude - underflow
}
