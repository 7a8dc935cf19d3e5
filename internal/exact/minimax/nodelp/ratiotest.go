package nodelp

import (
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/vector"
)

// A breakpoint is the length of dual step at which an option comes to cost as little as its column's key.
// Most are never reached, so a ratio test collects only those up to a horizon, and widens that if it must.
const (
	// horizonMargin is the first horizon over the step that the earlier ratio tests predict.
	horizonMargin = 2
	// horizonGrowth is the factor by which a horizon widens.
	horizonGrowth = 3
	// leastHorizon lets a horizon grow when the prediction is 0.
	leastHorizon = 1e-4
)

// entering is the variable that enters the basis: the slack of Tight[slack], or tie if slack is noSlack.
type entering struct {
	tie   Tie
	slack int
	step  float64 // the length of the dual step
	rate  float64 // the violation that one unit of the variable removes
}

const noSlack = -1

// ratioTest picks the variable that enters the basis, to remove a violation. It takes a long step: at a breakpoint
// where even the column's whole share would not remove the violation, it changes the column's key and goes on.
func (lp *LP) ratioTest(violation float64) (enter entering, found bool) {
	enter = lp.firstSlack()
	clear(lp.keySlopes)
	for option, sloped := range lp.sloped {
		if sloped {
			vector.Pick(lp.keySlopes, lp.slopesOf(int32(option)), lp.keys, int32(option))
		}
	}
	if math.IsNaN(lp.stepPerViolation) {
		lp.stepPerViolation = 0
	}
	left := violation
	for horizon := max(horizonMargin*lp.stepPerViolation*violation, leastHorizon); ; horizon *= horizonGrowth {
		lp.findBreakpoints(min(horizon, enter.step))
		for len(lp.breakpoints) > 0 {
			negatedStep, next := lp.breakpoints.Pop()
			lp.Work += 30
			if next.Key != lp.keys[next.Column] { // the key has changed, and the breakpoint with it
				lp.pushBreakpoint(next.Column, next.Option, min(horizon, enter.step))
				continue
			}
			slope := lp.slopesOf(next.Option)[next.Column]
			rate := lp.keySlopes[next.Column] - slope
			left -= rate
			if left <= feasibleWithin || lp.hasTie(next.Column) {
				step := -negatedStep
				lp.stepPerViolation += (min(1, step/(violation-left+smallestPivot)) - lp.stepPerViolation) / 4
				return entering{tie: next, slack: noSlack, step: step, rate: rate}, true
			}
			lp.setKey(next.Column, next.Option)
			lp.keySlopes[next.Column] = slope
		}
		canWiden := horizon < min(enter.step, largestValue) // false for NaN too
		if !canWiden {
			return enter, enter.step < math.Inf(1)
		}
	}
}

// firstSlack returns the slack of the tight row whose price reaches 0 first. The step is +Inf if no price falls.
func (lp *LP) firstSlack() entering {
	first := entering{step: math.Inf(1)}
	for i, price := range lp.Basis.prices {
		if rate := -lp.factors[i]; rate > smallestPivot && max(price, 0) < first.step*rate {
			first = entering{slack: i, step: max(price, 0) / rate, rate: rate}
		}
	}
	return first
}

func (lp *LP) hasTie(column int32) bool {
	return slices.ContainsFunc(lp.Basis.Ties, func(tie Tie) bool { return tie.Column == column })
}

// findBreakpoints fills the heap with the breakpoints up to a horizon, the nearest on top.
func (lp *LP) findBreakpoints(horizon float64) {
	lp.breakpoints = lp.breakpoints[:0]
	for option := range int32(lp.options) {
		costs, slopes := lp.costsOf(option), lp.slopesOf(option)
		lp.found = vector.Below(lp.found[:0], lp.masks, costs, slopes, lp.keyCosts, lp.keySlopes, horizon)
		for _, column := range lp.found {
			lp.pushBreakpoint(column, option, horizon)
		}
		lp.Work += lp.width/3 + 10*len(lp.found)
	}
}

// pushBreakpoint adds the breakpoint of a column's option to the heap, if it has one up to the horizon.
func (lp *LP) pushBreakpoint(column, option int32, horizon float64) {
	at := int(option)*lp.width + int(column)
	if rate := lp.keySlopes[column] - lp.slopes[at]; rate > smallestPivot {
		if step := (lp.costs[at] - lp.keyCosts[column]) / rate; step <= horizon {
			lp.breakpoints.Push(-max(step, 0), Tie{column, option, lp.keys[column]})
		}
	}
}
