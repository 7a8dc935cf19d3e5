package nodelp

import "math"

// Basis gives the height and the shares of the ties in terms of the tight rows.
// From the zero value, an LP starts with only row 0 tight.
type Basis struct {
	// Tight holds the numbers of the tight rows.
	Tight []int32
	// Ties are the basic variables, one for each tight row. Ties[0] stands for the height.
	Ties []Tie
	// inverse[b*stride+i] is how the value of Ties[b] moves with the left side of Tight[i].
	// Its rows are called lines, to tell them from the LP's.
	inverse []float64
	stride  int
	prices  []float64 // by tight row, for the perturbed costs
}

// Tie is the share of a column that an option takes from the key, which costs the same.
type Tie struct{ Column, Option, Key int32 }

// Artificial is the Column of a tie that is no longer a variable of the LP. The method drives its share to 0.
const Artificial = -1

// flushed returns x, or 0 if x is only what rounding leaves where terms cancel.
func flushed(x float64) float64 {
	const negligible = 1e-12
	if math.Abs(x) <= negligible {
		return 0
	}
	return x
}

// reset makes row 0 the only tight row.
func (b *Basis) reset() {
	b.Tight = append(b.Tight[:0], 0)
	b.Ties = append(b.Ties[:0], Tie{Column: Artificial})
	b.prices = append(b.prices[:0], 1)
	b.reserve(0, 1)
	b.inverse[0] = -1
}

// reserve makes room for an inverse of order k+1, and keeps its leading square of order kept.
func (b *Basis) reserve(kept, k int) {
	if k < b.stride {
		return
	}
	old := *b
	b.stride = k + 4 + k/4
	b.inverse = make([]float64, b.stride*b.stride)
	for i := range kept {
		copy(b.line(i)[:kept], old.line(i))
	}
}

func (b *Basis) line(i int) []float64 { return b.inverse[i*b.stride:][:b.stride] }

// CopyFrom makes b a copy that shares no memory.
func (b *Basis) CopyFrom(from *Basis) {
	k := len(from.Tight)
	b.Tight = append(b.Tight[:0], from.Tight...)
	b.Ties = append(b.Ties[:0], from.Ties...)
	b.prices = append(b.prices[:0], from.prices...)
	b.reserve(0, k)
	for i := range k {
		copy(b.line(i)[:k], from.line(i))
	}
}

// Price is the dual multiplier of Tight[i].
func (b *Basis) Price(i int) float64 { return b.prices[i] }

// Bytes is about the memory that the basis holds.
func (b *Basis) Bytes() float64 { return 8 * float64(len(b.inverse)) }

// eliminate makes a Gauss-Jordan step on so many lines and columns of the inverse, at entry at of line pivot.
func (b *Basis) eliminate(lines, columns, pivot, at int) {
	pivotLine := b.line(pivot)[:columns]
	scale := -1 / pivotLine[at]
	pivotLine[at] = -1
	for i := range pivotLine {
		pivotLine[i] *= scale
	}
	for other := range lines {
		if other == pivot {
			continue
		}
		line := b.line(other)[:len(pivotLine)]
		factor := flushed(line[at])
		line[at] = 0
		if factor != 0 {
			for i, w := range pivotLine {
				line[i] += factor * w
			}
		}
	}
}

// remove drops Ties[tie] and Tight[row]. The last of each list fills the gap.
func (b *Basis) remove(tie, row int) {
	last := len(b.Tight) - 1
	copy(b.line(tie)[:last+1], b.line(last))
	for i := range last {
		b.line(i)[row] = b.line(i)[last]
	}
	b.Ties[tie] = b.Ties[last]
	b.Tight[row] = b.Tight[last]
	b.prices[row] = b.prices[last]
	b.Ties = b.Ties[:last]
	b.Tight = b.Tight[:last]
	b.prices = b.prices[:last]
}

// swapKey makes the option of Ties[b] the key of its column, and the old key the option of that tie.
func (lp *LP) swapKey(b int) {
	basis := &lp.Basis
	k := len(basis.Tight)
	tie := basis.Ties[b]
	// The old key's share is 1 less the shares of all the column's ties.
	line := basis.line(b)[:k]
	share := 1 - lp.values[b]
	for other := 1; other < k; other++ {
		if basis.Ties[other].Column != tie.Column {
			continue
		}
		basis.Ties[other].Key = tie.Option
		if other != b {
			share -= lp.values[other]
			for i, w := range basis.line(other)[:k] {
				line[i] += w
			}
		}
	}
	for i := range line {
		line[i] = -line[i]
	}
	basis.Ties[b].Option = tie.Key
	lp.values[b] = share
	lp.setKey(tie.Column, tie.Option)
}

// exchange updates the basis for a pivot. What leaves is Ties[leave], or the slack of the violated row if leave is
// the order k of the basis. For the length of the step, that row borders the inverse as line k, and an entering tie
// borders it as column k. sign is that of the leaving variable's violation.
func (lp *LP) exchange(leave int, violated int32, enter entering, sign float64) {
	basis := &lp.Basis
	k := len(basis.Tight)
	lines := max(k, leave+1)
	tieEnters := enter.slack == noSlack
	if tieEnters {
		lp.factors = lp.factors[:0]
		for _, r := range basis.Tight {
			lp.factors = append(lp.factors, -lp.rows[r].along(enter.tie))
		}
		for b := range k {
			basis.line(b)[k] = dot(basis.line(b), lp.factors)
		}
		basis.line(leave)[k] = -sign * enter.rate
		basis.eliminate(lines, k+1, leave, k)
	} else {
		basis.eliminate(lines, k, leave, enter.slack)
	}
	lp.Work += 2 * k * k
	switch {
	case leave == k && tieEnters:
		basis.Tight = append(basis.Tight, violated)
		basis.prices = append(basis.prices, enter.step)
		basis.Ties = append(basis.Ties, enter.tie)
	case leave == k:
		basis.Tight[enter.slack] = violated
		basis.prices[enter.slack] = enter.step
	case tieEnters:
		basis.Ties[leave] = enter.tie
	default:
		basis.remove(leave, enter.slack)
	}
}

func dot(line, values []float64) (sum float64) {
	for i, w := range line[:len(values)] {
		sum += w * values[i]
	}
	return sum
}
