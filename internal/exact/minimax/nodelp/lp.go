// Package nodelp solves the LP at a node of the minimax tree, in microseconds.
//
// Each column is a vertex, which is shared out among its options: the open clusters
// and None. Each row is linear in the shares, and the LP minimises the highest
// row. The method is the dual simplex with long steps and generalised upper bounds
// (Dantzig and Van Slyke, 1967): a column rests on one key option, so the basis holds
// only the few rows that are tight. Nothing depends on its accuracy, as a node is
// cut off only by Certify.
package nodelp

import (
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/heap"
	"github.com/localcc/localcc/internal/base/vector"
)

// None is the option of being in no open cluster. No row counts it.
const None = 0

// Row is Constant, plus each column's Coefficient times its shares in the options that the row Counts.
type Row struct {
	Coefficients []float64
	// Counts is 1 or 0, by option.
	Counts   []float64
	Constant float64
	// Magnitude bounds the terms of Constant and the negative Coefficients together, for the rounding margin.
	Magnitude float64

	tight bool
}

// LP is one node's LP. The zero value is ready for Reset.
type LP struct {
	state
	// Work is counted as in package effort; the caller takes it away.
	Work int

	rows           []Row
	width, options int
	arena          []float64 // holds the rows
	saved          state

	// slopes are how the costs change along a step, by option, and keySlopes are those of the keys.
	slopes, keySlopes []float64
	sloped            []bool // by option: whether its slopes may be other than 0
	// stepPerViolation is a running mean over the ratio tests.
	stepPerViolation float64

	factors, selectedFactors []float64
	selected                 [][]float64
	found                    []int32
	masks                    []uint64
	breakpoints              heap.Max[breakpoint]
}

// state is what a solve changes.
type state struct {
	Basis
	keys []int32
	// costs are the options' coefficients in the mix of rows that the prices give, and +Inf where
	// an option is not allowed. A column's key costs least.
	costs, keyCosts []float64
	// activities are the rows' values with every column wholly on its key.
	activities []float64
	// values are the height, and then the shares of the ties.
	values []float64
}

func resized[T any](list []T, n int) []T { return slices.Grow(list[:0], n)[:n] }

// Reset leaves an LP without rows, whose columns allow only None.
func (lp *LP) Reset(columns, options int) {
	lp.width, lp.options, lp.rows, lp.arena = vector.Padded(columns), options, lp.rows[:0], lp.arena[:0]
	lp.keys, lp.keyCosts, lp.keySlopes = resized(lp.keys, lp.width), resized(lp.keyCosts, lp.width), resized(lp.keySlopes, lp.width)
	lp.costs, lp.slopes = resized(lp.costs, options*lp.width), resized(lp.slopes, options*lp.width)
	lp.sloped, lp.masks, lp.activities = resized(lp.sloped, options), resized(lp.masks, lp.width/64+1), lp.activities[:0]
	clear(lp.keys)
	clear(lp.keyCosts)
	clear(lp.slopes)
	clear(lp.sloped)
	clear(lp.costs[:lp.width])
	for i := lp.width; i < len(lp.costs); i++ {
		lp.costs[i] = math.Inf(1)
	}
	lp.Work += len(lp.costs) + 100
}

// of returns an option's part of costs or slopes.
func (lp *LP) of(table []float64, option int32) []float64 {
	return table[int(option)*lp.width:][:lp.width]
}

func (lp *LP) cost(column, option int32) *float64 { return &lp.costs[int(option)*lp.width+int(column)] }

// Allow gives a column an option, before Start. Its tiny cost breaks the ties of a 0/1 matrix, and depends on
// a name that the column has in every LP, so that a Basis can pass from one to the next.
func (lp *LP) Allow(column, option, name int32) {
	*lp.cost(column, option) = CostPerturbation * (1 + float64((uint32(name)*2654435761+uint32(option)*0x85ebca6b)>>22)/1024)
}

// NewRow returns a row of zeros, for Add.
func (lp *LP) NewRow() Row {
	size := lp.width + lp.options
	if len(lp.arena)+size > cap(lp.arena) {
		lp.arena = make([]float64, 0, 2*cap(lp.arena)+size)
	}
	values := lp.arena[len(lp.arena):][:size]
	lp.arena = lp.arena[:len(lp.arena)+size]
	clear(values)
	return Row{Coefficients: values[:lp.width], Counts: values[lp.width:]}
}

// Add appends a row. Rows are numbered from 0.
func (lp *LP) Add(r Row) {
	if lp.rows = append(lp.rows, r); len(lp.activities) > 0 {
		lp.activities = append(lp.activities, lp.activity(&r))
	}
}

func (lp *LP) activity(r *Row) float64 {
	var a, b, c, d float64
	keys, counts := lp.keys, r.Counts
	for i := 0; i < len(keys); i += 4 {
		k, w := keys[i:i+4], r.Coefficients[i:i+4]
		a, b, c, d = a+w[0]*counts[k[0]], b+w[1]*counts[k[1]], c+w[2]*counts[k[2]], d+w[3]*counts[k[3]]
	}
	lp.Work += lp.width / 2
	return r.Constant + a + b + c + d
}

// Start takes up the Basis, which is empty or that of an LP with the same tight rows. Ties that no longer fit become artificial.
func (lp *LP) Start() {
	if len(lp.Tight) == 0 {
		lp.reset()
	}
	lp.mix(lp.Tight, lp.prices)
	for option := int32(1); int(option) < lp.options; option++ {
		lp.addTo(lp.of(lp.costs, option), lp.of(lp.slopes, option), 1)
		for column, cost := range lp.of(lp.costs, option) {
			if cost < lp.keyCosts[column] {
				lp.keys[column], lp.keyCosts[column] = option, cost
			}
		}
	}
	for b := 1; b < len(lp.Ties); b++ {
		tie := &lp.Ties[b]
		if tie.Column == Artificial {
			continue
		}
		if least := lp.keyCosts[tie.Column] + costTolerance; *lp.cost(tie.Column, tie.Key) <= least && *lp.cost(tie.Column, tie.Option) <= least {
			lp.keys[tie.Column] = tie.Key
		} else {
			tie.Column = Artificial
		}
	}
	for i := range lp.rows {
		lp.activities = append(lp.activities, lp.activity(&lp.rows[i]))
	}
	lp.Work += 2 * len(lp.costs)
}

// Forbid takes an option other than None from a column.
func (lp *LP) Forbid(column, option int32) {
	*lp.cost(column, option) = math.Inf(1)
	lp.settle(column)
}

// Require takes all but one option from a column.
func (lp *LP) Require(column, option int32) {
	for other := range int32(lp.options) {
		if other != option {
			*lp.cost(column, other) = math.Inf(1)
		}
	}
	lp.settle(column)
}

// settle puts a column that has lost options wholly on its cheapest.
func (lp *LP) settle(column int32) {
	for b := 1; b < len(lp.Ties); b++ {
		if lp.Ties[b].Column == column {
			lp.Ties[b].Column = Artificial
		}
	}
	best := lp.keys[column]
	for option := range int32(lp.options) {
		if *lp.cost(column, option) < *lp.cost(column, best) {
			best = option
		}
	}
	lp.flip(column, best)
}

// flip gives a column another key.
func (lp *LP) flip(column, to int32) {
	from := lp.keys[column]
	for i := range lp.rows {
		r := &lp.rows[i]
		lp.activities[i] += r.Coefficients[column] * (r.Counts[to] - r.Counts[from])
	}
	lp.keys[column], lp.keyCosts[column] = to, *lp.cost(column, to)
	lp.Work += 2*len(lp.rows) + 20
}

// Height is the value of the highest row, after a Solve.
func (lp *LP) Height() float64 { return lp.values[0] }

// Key is the option that holds all of a column's share, but for that of its Ties.
func (lp *LP) Key(column int32) int32 { return lp.keys[column] }

// Share is a column's share in an option, after a Solve.
func (lp *LP) Share(column, option int32) (share float64) {
	if lp.keys[column] == option {
		share = 1
	}
	for b := 1; b < len(lp.Ties); b++ {
		if tie := lp.Ties[b]; tie.Column == column && tie.Option == option {
			share += lp.values[b]
		} else if tie.Column == column && tie.Key == option {
			share -= lp.values[b]
		}
	}
	return share
}

// ReducedCost is about the least by which the height rises if a column takes an option.
func (lp *LP) ReducedCost(column, option int32) float64 {
	return *lp.cost(column, option) - lp.keyCosts[column]
}

// Excess is how far a row is above the height, after a Solve.
func (lp *LP) Excess(row int) float64 {
	r, excess := &lp.rows[row], lp.activities[row]-lp.values[0]
	for b := 1; b < len(lp.Ties); b++ {
		excess += lp.values[b] * r.along(lp.Ties[b])
	}
	return excess
}

// along is the row's coefficient of a tie's share.
func (r *Row) along(tie Tie) float64 {
	if tie.Column == Artificial {
		return 0
	}
	return r.Coefficients[tie.Column] * (r.Counts[tie.Option] - r.Counts[tie.Key])
}

// Try calls a function, and then takes back all that it did to the LP.
func (lp *LP) Try(trial func()) {
	rows, arena := len(lp.rows), lp.arena
	from, to := &lp.state, &lp.saved
	to.CopyFrom(&from.Basis)
	to.keys, to.costs, to.keyCosts = append(to.keys[:0], from.keys...), append(to.costs[:0], from.costs...), append(to.keyCosts[:0], from.keyCosts...)
	to.activities, to.values = append(to.activities[:0], from.activities...), append(to.values[:0], from.values...)
	lp.Work += len(lp.costs)/4 + len(lp.Tight)*len(lp.Tight)/4 + 100
	trial()
	if lp.state, lp.saved, lp.rows = lp.saved, lp.state, lp.rows[:rows]; cap(arena) == cap(lp.arena) {
		lp.arena = arena
	}
}

// Bytes is about the memory that the LP holds, or will once it has been tried and has grown.
func (lp *LP) Bytes() float64 { return 8 * float64(3*len(lp.costs)+5*lp.width+2*cap(lp.arena)) }

// Price is the multiplier of Tight[i].
func (b *Basis) Price(i int) float64 { return b.prices[i] }
