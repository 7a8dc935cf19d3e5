package nodelp

import (
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/vector"
)

// Outcome is how a solve ended.
type Outcome int

// The outcomes.
const (
	Optimal Outcome = iota
	// Refuted is proven: some row is above 0 whatever the shares.
	Refuted
	Unfinished
	// Ruined means that rounding error has spoilt the basis, and that the point means nothing.
	Ruined
)

const (
	feasibleWithin = 1e-9
	costTolerance  = 1e-8
	smallestPivot  = 1e-7
	largestValue   = 1e12
)

// Solve makes up to so many pivots.
func (lp *LP) Solve(pivots int) Outcome {
	for ; ; pivots-- {
		switch lp.solveBasic(); {
		case !(math.Abs(lp.Height()) < largestValue):
			return Ruined
		case lp.Height() > 0 && lp.Certify() > 0:
			return Refuted
		}
		row, score := lp.violatedRow()
		leave, beyond := lp.violatedTie()
		switch {
		case max(score, beyond) <= feasibleWithin:
			return Optimal
		case pivots <= 0:
			return Unfinished
		case score > beyond:
			leave = len(lp.Tight)
		}
		if !lp.pivot(leave, row) {
			return Ruined
		}
	}
}

// solveBasic finds the values at which the tight rows all equal the height.
func (lp *LP) solveBasic() {
	lp.factors, lp.values = lp.factors[:0], lp.values[:0]
	for _, r := range lp.Tight {
		lp.factors = append(lp.factors, -lp.activities[r])
	}
	for b := range lp.Ties {
		lp.values = append(lp.values, dot(lp.line(b), lp.factors))
	}
	lp.Work += len(lp.Tight)*len(lp.Tight) + 50
}

func (lp *LP) violatedRow() (row int32, score float64) {
	for _, r := range lp.Tight { // they are not violated, and an artificial tie would make them seem so
		lp.rows[r].tight = true
	}
	for i := range lp.rows {
		if lp.rows[i].tight {
			lp.rows[i].tight = false
		} else if excess := lp.Excess(i); excess > score {
			row, score = int32(i), excess
		}
	}
	lp.Work += 2 * (len(lp.rows) - len(lp.Tight)) * len(lp.Tight)
	return row, score / RowLength
}

// violatedTie returns the tie that is furthest out of its bounds. If it is the key's share that is negative, it swaps them first.
func (lp *LP) violatedTie() (worst int, beyond float64) {
	ofKey := false
	for b := 1; b < len(lp.Ties); b++ {
		tie, share := lp.Ties[b], lp.values[b]
		if tie.Column == Artificial {
			share = -math.Abs(share)
		}
		if -share > beyond {
			worst, beyond, ofKey = b, -share, false
		}
		if tie.Column == Artificial || share <= 0 {
			continue
		}
		keyShare := 1 - share
		if lp.options > 2 {
			keyShare = lp.Share(tie.Column, tie.Key)
		}
		if -keyShare > beyond {
			worst, beyond, ofKey = b, -keyShare, true
		}
	}
	if ofKey && beyond > feasibleWithin {
		lp.swapKey(worst)
	}
	return worst, beyond
}

// pivot takes a tie out of the basis, or if leave is past them makes a row tight. It reports whether it could.
func (lp *LP) pivot(leave int, row int32) bool {
	k := len(lp.Tight)
	lp.reserve(k, k)
	var violation float64
	if leave < k {
		violation = lp.values[leave]
	} else { // the row goes in as line k of the inverse
		violation = lp.Excess(int(row))
		line := lp.line(k)[:k]
		for i, w := range lp.line(0)[:k] {
			line[i] = -w
		}
		for b := 1; b < k; b++ {
			if a := lp.rows[row].along(lp.Ties[b]); a != 0 {
				for i, w := range lp.line(b)[:k] {
					line[i] += a * w
				}
			}
		}
	}
	// With these factors, the slopes are how each option adds to the violation.
	sign, rows := math.Copysign(1, violation), lp.Tight
	lp.factors = lp.factors[:0]
	for _, w := range lp.line(leave)[:k] {
		lp.factors = append(lp.factors, flushed(-sign*w))
	}
	if leave == k {
		rows, lp.factors = append(rows, row), append(lp.factors, 1)
		lp.Tight = rows[:k]
	}
	lp.mix(rows, lp.factors)
	enter, found := lp.ratioTest(math.Abs(violation))
	if !found {
		return false
	}
	for option, sloped := range lp.sloped {
		if sloped {
			lp.addTo(lp.of(lp.costs, int32(option)), lp.of(lp.slopes, int32(option)), enter.step)
		}
	}
	lp.addTo(lp.keyCosts, lp.keySlopes, enter.step)
	for i := range lp.prices {
		lp.prices[i] += enter.step * lp.factors[i]
	}
	lp.exchange(leave, row, enter, sign)
	return true
}

// mix sets the slopes to the coefficients of some rows, times their factors.
func (lp *LP) mix(rows []int32, factors []float64) {
	for option := int32(1); int(option) < lp.options; option++ {
		selected, selectedFactors := lp.selected[:0], lp.selectedFactors[:0]
		for i, r := range rows {
			if row := &lp.rows[r]; factors[i] != 0 && row.Counts[option] != 0 {
				selected, selectedFactors = append(selected, row.Coefficients), append(selectedFactors, factors[i])
			}
		}
		if len(selected) > 0 || lp.sloped[option] {
			vector.Combine(lp.of(lp.slopes, option), selected, selectedFactors)
			lp.Work += (len(selected) + 1) * lp.width / 8
		}
		lp.selected, lp.selectedFactors, lp.sloped[option] = selected, selectedFactors, len(selected) > 0
	}
	lp.Work += 3 * len(rows) * lp.options
}

func (lp *LP) addTo(values, slopes []float64, step float64) {
	vector.Combine(values, [][]float64{values, slopes}, []float64{1, step})
	lp.Work += lp.width / 4
}

// entering is a tie that enters the basis, or if slack is not negative that tight row's slack.
type entering struct {
	Tie
	slack      int
	step, rate float64
}

// breakpoint is where an option comes to cost as little as its column's key.
type breakpoint = Tie

// ratioTest picks what enters the basis. On the way it flips each column whose whole share does not use up
// the violation. It looks ahead only a little at a time, as most breakpoints are never reached.
func (lp *LP) ratioTest(violation float64) (enter entering, found bool) {
	enter.step = math.Inf(1)
	for i, price := range lp.prices {
		if rate := -lp.factors[i]; rate > smallestPivot && max(price, 0) < enter.step*rate {
			enter = entering{slack: i, step: max(price, 0) / rate, rate: rate}
		}
	}
	clear(lp.keySlopes)
	for option, sloped := range lp.sloped {
		if sloped {
			vector.Pick(lp.keySlopes, lp.of(lp.slopes, int32(option)), lp.keys, int32(option))
		}
	}
	if math.IsNaN(lp.stepPerViolation) {
		lp.stepPerViolation = 0
	}
	whole := violation
	for horizon := max(HorizonMargin*lp.stepPerViolation*whole, LeastHorizon); ; horizon *= HorizonGrowth {
		lp.findBreakpoints(min(horizon, enter.step))
		for len(lp.breakpoints) > 0 {
			negated, next := lp.breakpoints.Pop()
			if lp.Work += 30; next.Key != lp.keys[next.Column] {
				lp.offer(next.Column, next.Option, min(horizon, enter.step))
				continue
			}
			slope := lp.of(lp.slopes, next.Option)[next.Column]
			rate := lp.keySlopes[next.Column] - slope
			if violation -= rate; violation <= feasibleWithin || slices.ContainsFunc(lp.Ties, func(tie Tie) bool { return tie.Column == next.Column }) {
				lp.stepPerViolation += (min(1, -negated/(whole-violation+smallestPivot)) - lp.stepPerViolation) / 4
				return entering{next, -1, -negated, rate}, true
			}
			lp.flip(next.Column, next.Option)
			lp.keySlopes[next.Column] = slope
		}
		if ahead := horizon < min(enter.step, largestValue); !ahead { // nor is it if it is NaN
			return enter, enter.step < math.Inf(1)
		}
	}
}

func (lp *LP) findBreakpoints(horizon float64) {
	lp.breakpoints = lp.breakpoints[:0]
	for option := range int32(lp.options) {
		lp.found = vector.Below(lp.found[:0], lp.masks, lp.of(lp.costs, option), lp.of(lp.slopes, option), lp.keyCosts, lp.keySlopes, horizon)
		for _, column := range lp.found {
			lp.offer(column, option, horizon)
		}
		lp.Work += lp.width/3 + 10*len(lp.found)
	}
}

func (lp *LP) offer(column, option int32, horizon float64) {
	at := int(option)*lp.width + int(column)
	if rate := lp.keySlopes[column] - lp.slopes[at]; rate > smallestPivot {
		if step := (lp.costs[at] - lp.keyCosts[column]) / rate; step <= horizon {
			lp.breakpoints.Push(-max(step, 0), breakpoint{column, option, lp.keys[column]})
		}
	}
}
