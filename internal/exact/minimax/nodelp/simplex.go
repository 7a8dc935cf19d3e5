package nodelp

import (
	"math"

	"github.com/localcc/localcc/internal/base/vector"
)

// Outcome is how a solve ended.
type Outcome int

const (
	// Optimal means that the shares minimise the height.
	Optimal Outcome = iota
	// Refuted is proven: some row is above 0 whatever the shares.
	Refuted
	// Unfinished means that the pivots ran out.
	Unfinished
	// Unstable means that rounding error has spoilt the basis, so that the shares mean nothing.
	Unstable
)

// The numerical tolerances.
const (
	feasibleWithin = 1e-9
	costTolerance  = 1e-8
	smallestPivot  = 1e-7
	largestValue   = 1e12
)

// rowLength stands for the norm of a row when the leaving variable is chosen. Dividing a row's excess by it gives a
// distance, which can be compared with a share's distance from its bounds.
const rowLength = 3

// Solve makes up to so many pivots.
func (lp *LP) Solve(pivots int) Outcome {
	for ; ; pivots-- {
		lp.solveBasic()
		if math.IsNaN(lp.Height()) || math.Abs(lp.Height()) >= largestValue {
			return Unstable
		}
		if lp.Height() > 0 {
			least := lp.Certify()
			if least > 0 {
				return Refuted
			}
		}
		row, rowViolation := lp.violatedRow()
		leave, tieViolation := lp.violatedTie()
		switch {
		case max(rowViolation, tieViolation) <= feasibleWithin:
			return Optimal
		case pivots <= 0:
			return Unfinished
		case rowViolation > tieViolation:
			leave = len(lp.Basis.Tight)
		}
		pivoted := lp.pivot(leave, row)
		if !pivoted {
			return Unstable
		}
	}
}

// solveBasic finds the values at which the tight rows all equal the height.
func (lp *LP) solveBasic() {
	basis := &lp.Basis
	lp.factors = lp.factors[:0]
	for _, r := range basis.Tight {
		lp.factors = append(lp.factors, -lp.activities[r])
	}
	lp.values = lp.values[:0]
	for b := range basis.Ties {
		lp.values = append(lp.values, dot(basis.line(b), lp.factors))
	}
	lp.Work += len(basis.Tight)*len(basis.Tight) + 50
}

// violatedRow returns the row that is furthest above the height. It passes over the tight rows,
// which an artificial tie would make seem violated.
func (lp *LP) violatedRow() (row int32, violation float64) {
	tight := lp.Basis.Tight
	for _, r := range tight {
		lp.rows[r].tight = true
	}
	for i := range lp.rows {
		if lp.rows[i].tight {
			lp.rows[i].tight = false
		} else if excess := lp.Excess(i); excess > violation {
			row, violation = int32(i), excess
		}
	}
	lp.Work += 2 * (len(lp.rows) - len(tight)) * len(tight)
	return row, violation / rowLength
}

// violatedTie returns the index of the tie whose share is furthest out of its bounds. If the most negative share is
// that of a key, it first swaps that key with a tie of its column, as only a tie can leave the basis.
func (lp *LP) violatedTie() (worst int, violation float64) {
	worstIsKey := false
	for b := 1; b < len(lp.Basis.Ties); b++ {
		tie := lp.Basis.Ties[b]
		share := lp.values[b]
		if tie.Column == Artificial {
			share = -math.Abs(share)
		}
		if -share > violation {
			worst, violation = b, -share
			worstIsKey = false
		}
		if tie.Column == Artificial || share <= 0 {
			continue
		}
		keyShare := 1 - share
		if lp.options > 2 { // the column may have other ties
			keyShare = lp.Share(tie.Column, tie.Key)
		}
		if -keyShare > violation {
			worst, violation = b, -keyShare
			worstIsKey = true
		}
	}
	if worstIsKey && violation > feasibleWithin {
		lp.swapKey(worst)
	}
	return worst, violation
}

// pivot takes Ties[leave] out of the basis, or makes row tight if leave is past the ties.
// It reports whether it found a variable to enter.
func (lp *LP) pivot(leave int, row int32) bool {
	basis := &lp.Basis
	k := len(basis.Tight)
	basis.reserve(k, k)
	var violation float64
	if leave < k {
		violation = lp.values[leave]
	} else {
		violation = lp.Excess(int(row))
		lp.border(&lp.rows[row])
	}
	// With these factors, the slopes are what each option adds to the violation.
	sign := math.Copysign(1, violation)
	lp.factors = lp.factors[:0]
	for _, w := range basis.line(leave)[:k] {
		lp.factors = append(lp.factors, flushed(-sign*w))
	}
	rows := basis.Tight
	if leave == k {
		rows = append(rows, row)
		basis.Tight = rows[:k] // keeps the memory, if rows has grown
		lp.factors = append(lp.factors, 1)
	}
	lp.setSlopes(rows, lp.factors)
	enter, found := lp.ratioTest(math.Abs(violation))
	if !found {
		return false
	}
	lp.dualStep(enter.step)
	lp.exchange(leave, row, enter, sign)
	return true
}

// border writes the excess of a row, in terms of the tight rows, into the line after the last of the inverse.
func (lp *LP) border(r *Row) {
	basis := &lp.Basis
	k := len(basis.Tight)
	line := basis.line(k)[:k]
	for i, w := range basis.line(0)[:k] {
		line[i] = -w
	}
	for b := 1; b < k; b++ {
		if a := r.along(basis.Ties[b]); a != 0 {
			for i, w := range basis.line(b)[:k] {
				line[i] += a * w
			}
		}
	}
}

// dualStep moves the costs along the slopes, and the prices along the factors.
func (lp *LP) dualStep(step float64) {
	for option, sloped := range lp.sloped {
		if sloped {
			lp.addScaled(lp.costsOf(int32(option)), lp.slopesOf(int32(option)), step)
		}
	}
	lp.addScaled(lp.keyCosts, lp.keySlopes, step)
	for i := range lp.Basis.prices {
		lp.Basis.prices[i] += step * lp.factors[i]
	}
}

// setSlopes sets the slopes to the sum of some rows' coefficients times their factors.
func (lp *LP) setSlopes(rows []int32, factors []float64) {
	for option := int32(1); int(option) < lp.options; option++ {
		selectedRows := lp.selectedRows[:0]
		selectedFactors := lp.selectedFactors[:0]
		for i, r := range rows {
			if row := &lp.rows[r]; factors[i] != 0 && row.Counts[option] != 0 {
				selectedRows = append(selectedRows, row.Coefficients)
				selectedFactors = append(selectedFactors, factors[i])
			}
		}
		if len(selectedRows) > 0 || lp.sloped[option] {
			vector.Combine(lp.slopesOf(option), selectedRows, selectedFactors)
			lp.Work += (len(selectedRows) + 1) * lp.width / 8
		}
		lp.sloped[option] = len(selectedRows) > 0
		lp.selectedRows, lp.selectedFactors = selectedRows, selectedFactors
	}
	lp.Work += 3 * len(rows) * lp.options
}

// addScaled adds step times slopes to values.
func (lp *LP) addScaled(values, slopes []float64, step float64) {
	vector.Combine(values, [][]float64{values, slopes}, []float64{1, step})
	lp.Work += lp.width / 4
}
