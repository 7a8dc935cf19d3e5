package nodelp

import (
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/heap"
	"github.com/localcc/localcc/internal/base/vector"
)

// None is the option of being in no open cluster. No row counts it.
const None = 0

// costPerturbation is added to the costs, times a number from 1 to 2, so that few are equal even in a 0/1 matrix.
// It is too small to change a node's verdict.
const costPerturbation = 1e-5

// Row is Constant, plus each column's Coefficient times its shares in the options that the row Counts.
type Row struct {
	Coefficients []float64
	// Counts is 1 or 0, by option.
	Counts   []float64
	Constant float64
	// Magnitude bounds the terms of Constant and the negative Coefficients together, for the rounding margin.
	Magnitude float64

	tight bool // set only within violatedRow
}

// along is the row's coefficient of a tie's share.
func (r *Row) along(tie Tie) float64 {
	if tie.Column == Artificial {
		return 0
	}
	return r.Coefficients[tie.Column] * (r.Counts[tie.Option] - r.Counts[tie.Key])
}

// LP is one node's LP. To load it, call Reset, then Allow and Add, set Basis if there is one to start from, and call
// Start. The zero value is ready for Reset.
type LP struct {
	Basis Basis
	// Work is counted as in package effort. The caller spends it and sets it back to 0.
	Work int

	width   int // the number of columns, padded for package vector
	options int
	rows    []Row
	arena   []float64 // the memory of the rows

	keys       []int32   // by column
	costs      []float64 // by option and then column; +Inf where the option is not allowed
	keyCosts   []float64 // by column
	activities []float64 // the value of each row with every column wholly on its key
	values     []float64 // the height, and then the shares of the ties
	saved      snapshot

	slopes    []float64 // how fast each of costs changes along a dual step
	keySlopes []float64 // the same for keyCosts
	sloped    []bool    // by option: whether any of its slopes may be other than 0
	factors   []float64 // by tight row: how fast its price changes along a dual step; also used as scratch
	// stepPerViolation is a running mean of the length of a dual step over the violation that it removed.
	stepPerViolation float64

	// The rest is scratch.
	selectedRows    [][]float64
	selectedFactors []float64
	found           []int32
	masks           []uint64
	breakpoints     heap.Max[Tie]
}

// snapshot holds the fields of an LP that a solve changes.
type snapshot struct {
	basis                               Basis
	keys                                []int32
	costs, keyCosts, activities, values []float64
}

// resized returns a list of n values, which are arbitrary, in the memory of list if it is large enough.
func resized[T any](list []T, n int) []T { return slices.Grow(list[:0], n)[:n] }

// Reset leaves an LP without rows, whose columns allow only None.
func (lp *LP) Reset(columns, options int) {
	lp.width = vector.Padded(columns)
	lp.options = options
	lp.rows = lp.rows[:0]
	lp.arena = lp.arena[:0]
	lp.activities = lp.activities[:0]
	lp.keys = resized(lp.keys, lp.width)
	lp.costs = resized(lp.costs, options*lp.width)
	lp.keyCosts = resized(lp.keyCosts, lp.width)
	lp.slopes = resized(lp.slopes, options*lp.width)
	lp.keySlopes = resized(lp.keySlopes, lp.width)
	lp.sloped = resized(lp.sloped, options)
	lp.masks = resized(lp.masks, lp.width/64+1)
	clear(lp.keys)
	clear(lp.keyCosts)
	clear(lp.slopes)
	clear(lp.sloped)
	clear(lp.costsOf(None))
	for i := lp.width; i < len(lp.costs); i++ {
		lp.costs[i] = math.Inf(1)
	}
	lp.Work += len(lp.costs) + 100
}

func (lp *LP) costsOf(option int32) []float64  { return lp.costs[int(option)*lp.width:][:lp.width] }
func (lp *LP) slopesOf(option int32) []float64 { return lp.slopes[int(option)*lp.width:][:lp.width] }

func (lp *LP) cost(column, option int32) *float64 { return &lp.costs[int(option)*lp.width+int(column)] }

// Allow gives a column an option, before Start. The option's cost is perturbed by a hash of name, which the column
// must have in every LP, so that a Basis can pass from one LP to the next.
func (lp *LP) Allow(column, option, name int32) {
	hash := uint32(name)*2654435761 + uint32(option)*0x85ebca6b
	*lp.cost(column, option) = costPerturbation * (1 + float64(hash>>22)/1024)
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

// Add appends a row, before Start or after. Rows are numbered from 0.
func (lp *LP) Add(r Row) {
	lp.rows = append(lp.rows, r)
	started := len(lp.activities) > 0
	if started {
		lp.activities = append(lp.activities, lp.activity(&r))
	}
}

// activity is the value of a row with every column wholly on its key.
func (lp *LP) activity(r *Row) float64 {
	var a, b, c, d float64 // four sums, which the processor can add at the same time
	keys := lp.keys
	counts := r.Counts
	for i := 0; i < len(keys); i += 4 {
		k := keys[i : i+4]
		w := r.Coefficients[i : i+4]
		a += w[0] * counts[k[0]]
		b += w[1] * counts[k[1]]
		c += w[2] * counts[k[2]]
		d += w[3] * counts[k[3]]
	}
	lp.Work += lp.width / 2
	return r.Constant + a + b + c + d
}

// Start derives the costs and keys from the Basis, which is empty or comes from an LP with the same tight rows.
// A tie whose two options are no longer the cheapest of their column becomes artificial.
func (lp *LP) Start() {
	basis := &lp.Basis
	if len(basis.Tight) == 0 {
		basis.reset()
	}
	lp.setSlopes(basis.Tight, basis.prices)
	for option := int32(1); int(option) < lp.options; option++ {
		lp.addScaled(lp.costsOf(option), lp.slopesOf(option), 1)
		for column, cost := range lp.costsOf(option) {
			if cost < lp.keyCosts[column] {
				lp.keys[column] = option
				lp.keyCosts[column] = cost
			}
		}
	}
	for b := 1; b < len(basis.Ties); b++ {
		tie := &basis.Ties[b]
		if tie.Column == Artificial {
			continue
		}
		least := lp.keyCosts[tie.Column] + costTolerance
		if *lp.cost(tie.Column, tie.Key) <= least && *lp.cost(tie.Column, tie.Option) <= least {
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
	lp.moveToCheapest(column)
}

// Require takes all but one option from a column.
func (lp *LP) Require(column, option int32) {
	for other := range int32(lp.options) {
		if other != option {
			*lp.cost(column, other) = math.Inf(1)
		}
	}
	lp.moveToCheapest(column)
}

// moveToCheapest puts a column that has lost options wholly on the cheapest that it has left.
func (lp *LP) moveToCheapest(column int32) {
	ties := lp.Basis.Ties
	for b := 1; b < len(ties); b++ {
		if ties[b].Column == column {
			ties[b].Column = Artificial
		}
	}
	best := lp.keys[column]
	for option := range int32(lp.options) {
		if *lp.cost(column, option) < *lp.cost(column, best) {
			best = option
		}
	}
	lp.setKey(column, best)
}

func (lp *LP) setKey(column, key int32) {
	old := lp.keys[column]
	for i := range lp.rows {
		r := &lp.rows[i]
		lp.activities[i] += r.Coefficients[column] * (r.Counts[key] - r.Counts[old])
	}
	lp.keys[column] = key
	lp.keyCosts[column] = *lp.cost(column, key)
	lp.Work += 2*len(lp.rows) + 20
}

// Height is the value of the highest row, after a Solve.
func (lp *LP) Height() float64 { return lp.values[0] }

// Key is the option that holds all of a column's share that its ties do not.
func (lp *LP) Key(column int32) int32 { return lp.keys[column] }

// Share is a column's share in an option, after a Solve.
func (lp *LP) Share(column, option int32) (share float64) {
	if lp.keys[column] == option {
		share = 1
	}
	for b := 1; b < len(lp.Basis.Ties); b++ {
		tie := lp.Basis.Ties[b]
		if tie.Column == column && tie.Option == option {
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
	r := &lp.rows[row]
	excess := lp.activities[row] - lp.values[0]
	for b := 1; b < len(lp.Basis.Ties); b++ {
		excess += lp.values[b] * r.along(lp.Basis.Ties[b])
	}
	return excess
}

// Try calls a function, and then takes back all that the function did to the LP.
func (lp *LP) Try(change func()) {
	rows := len(lp.rows)
	arena := lp.arena
	saved := &lp.saved
	saved.basis.CopyFrom(&lp.Basis)
	saved.keys = append(saved.keys[:0], lp.keys...)
	saved.costs = append(saved.costs[:0], lp.costs...)
	saved.keyCosts = append(saved.keyCosts[:0], lp.keyCosts...)
	saved.activities = append(saved.activities[:0], lp.activities...)
	saved.values = append(saved.values[:0], lp.values...)
	k := len(lp.Basis.Tight)
	lp.Work += len(lp.costs)/4 + k*k/4 + 100

	change()

	lp.Basis, saved.basis = saved.basis, lp.Basis
	lp.keys, saved.keys = saved.keys, lp.keys
	lp.costs, saved.costs = saved.costs, lp.costs
	lp.keyCosts, saved.keyCosts = saved.keyCosts, lp.keyCosts
	lp.activities, saved.activities = saved.activities, lp.activities
	lp.values, saved.values = saved.values, lp.values
	lp.rows = lp.rows[:rows]
	if cap(arena) == cap(lp.arena) { // an arena that has grown is kept
		lp.arena = arena
	}
}

// Bytes is about the memory that the LP holds, with room for a Try and for its rows to double.
func (lp *LP) Bytes() float64 { return 8 * float64(3*len(lp.costs)+5*lp.width+2*cap(lp.arena)) }
