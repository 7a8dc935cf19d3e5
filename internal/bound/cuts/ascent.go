package cuts

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/base/effort"
)

// Ascent solves the relaxation roughly, at any size. It sweeps over its rows and looks for
// more in turn, and can stop anywhere in between. It leaves the caps out.
type Ascent struct {
	proximal
	// Bound is the best that has been certified.
	Bound float64

	separator *Separator
	budget    *effort.Budget
	known     map[uint64]struct{}
	// free is the memory that new rows take their literals from, and room the most literals and variables.
	free []Literal
	room int

	// A cycle is a separation, which may still visit so many vertices and do so much work, and then some sweeps.
	cycles, sweeps, unvisited int
	allowance                 int64
	// A round of separation is at the cursor, has added so many rows, and looks so far for cycles.
	round, cursor, added, reach int
}

// NewAscent starts from an objective's multipliers and offset, as its Tangent returns them. It stays within so many bytes.
func NewAscent(m *Model, multipliers []float64, offset float64, seed uint64, bytes float64) *Ascent {
	const bytesPerEntry = 60
	a := &Ascent{
		proximal: newProximal(m, multipliers, offset), Bound: m.Least(), separator: NewSeparator(m, seed), known: map[uint64]struct{}{},
		room: int(bytes / bytesPerEntry), sweeps: SweepsPerSeparation, reach: FirstReach,
	}
	a.separator.Least, a.separator.Offer = FirstViolation, a.offer
	return a
}

// Add takes a conflict in with a multiplier, and reports false if it is known or there is no room.
func (a *Ascent) Add(c *Conflict, multiplier float64) bool {
	if a.literals+len(a.Pairs) > a.room {
		return false
	}
	if size := len(c.Apart) + len(c.Together); len(a.free) < size {
		a.free = make([]Literal, size+a.literals/8)
	}
	row := a.Row(c, a.free[:0])
	a.extend()
	if _, known := a.known[row.Key()]; known || row.Least <= 0 {
		return false
	}
	a.known[row.Key()], a.free, a.literals = struct{}{}, a.free[len(row.Literals):], a.literals+len(row.Literals)
	a.shift(&row, multiplier)
	a.rows = append(a.rows, row)
	return true
}

func (a *Ascent) offer(c *Conflict, _ float64) {
	if a.budget.Spend(100 + 40*(len(c.Apart)+len(c.Together))); a.Add(c, 0) {
		a.project(&a.rows[len(a.rows)-1])
		a.added++
	}
}

// Advance works until the budget is out.
func (a *Ascent) Advance(budget *effort.Budget) {
	for a.budget, a.separator.budget = budget, budget; !budget.Out(); {
		switch {
		case a.unvisited > 0 && a.allowance > 0:
			a.separate(int32(a.cursor))
		case a.sweeps < SweepsPerSeparation:
			a.sweep(budget)
			a.sweeps++
		default:
			if a.cycles++; a.cycles%CyclesPerBound == 0 {
				a.Settle(budget)
			}
			if budget.Cancelled() {
				return
			}
			a.dropIdle()
			a.separator.Load(budget)
			a.sweeps, a.unvisited, a.allowance = 0, a.N(), int64(SeparationShare*SweepsPerSeparation*a.sweepWork())
		}
	}
}

// separate looks for rows around v, and moves the cursor on.
func (a *Ascent) separate(v int32) {
	const leastDegree = 10 // that a search's reach is measured in
	s, before := a.separator, a.budget.Left()
	degree, seldom := len(s.support[v]), a.round%SeldomRounds == SeldomRounds-1
	if s.Quotas(v); a.complete || seldom {
		s.Stars(v, StarTries+degree/StarOneIn)
	}
	if a.N() <= MostCompleted && a.round >= SeldomRounds {
		s.Partitions(v)
	}
	if !a.complete || seldom {
		s.Cycles(v, Reach{HopCost: MostHopCost * s.rng.Float64(), Pairs: a.reach * (degree + leastDegree), Rows: degree + 2})
	}
	a.budget.Spend(20)
	a.allowance, a.unvisited = a.allowance-(before-a.budget.Left()), a.unvisited-1
	if a.cursor++; a.cursor < a.N() {
		return
	}
	if float64(a.added) <= LowYield*float64(len(a.rows)) {
		a.reach, s.Least = min(2*a.reach, len(a.Pairs)), max(s.Least/2, LeastViolation)
	}
	a.round, a.cursor, a.added = a.round+1, 0, 0
}

// dropIdle removes the rows without a multiplier that have slack. It copies the literals, as others may hold the old ones.
func (a *Ascent) dropIdle() {
	kept, literals := a.rows[:0], make([]Literal, 0, a.literals)
	for _, row := range a.rows {
		if row.Multiplier <= 0 && a.Violation(&row) < -AscentIdleSlack {
			delete(a.known, row.Key())
			continue
		}
		literals = append(literals, row.Literals...)
		row.Literals = literals[len(literals)-len(row.Literals):]
		kept = append(kept, row)
	}
	a.budget.Spend(3*a.literals + 30*len(a.rows))
	clear(a.rows[len(kept):])
	a.rows, a.literals = kept, len(literals)
}

// Settle raises Bound to what the multipliers prove, once message passing has made a copy of them nearly feasible.
func (a *Ascent) Settle(budget *effort.Budget) {
	if budget.Cancelled() {
		return
	}
	tangent, rows := a.tangent, slices.Clone(a.rows)
	if a.projector != nil { // a projection is only nearly on the dual ball
		multipliers := slices.Clone(a.multipliers)
		a.Objective.Normalize(multipliers)
		tangent.Slopes = floats.MulTo(multipliers, multipliers, a.Objective.Weights)
	}
	reduced := a.Certify(tangent, rows, a.Decided).Reduced
	for left := PassingSweeps; left > 0 && !budget.Cancelled(); left-- {
		passMessages(rows, reduced, left > 2) // the last two shrink what is too much, and then fill what is left
		budget.Spend(12 * a.literals)
	}
	if budget.Spend(6*a.literals + 20*len(a.Pairs)); !budget.Cancelled() {
		a.Bound = max(a.Bound, a.Certify(tangent, rows, a.Decided).Bound)
	}
}

// Rounds counts the times that it has looked for rows at every vertex.
func (a *Ascent) Rounds() int { return a.round }

// ActiveRows returns the rows that have a multiplier. Their literals are never changed.
func (a *Ascent) ActiveRows() []Row {
	return slices.DeleteFunc(slices.Clone(a.rows), func(r Row) bool { return r.Multiplier <= 0 })
}
