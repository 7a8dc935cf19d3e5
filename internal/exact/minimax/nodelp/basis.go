package nodelp

import "math"

// Basis gives the height and the shares of the ties in terms of the tight rows. The zero value is the start, at row 0.
type Basis struct {
	Tight []int32
	// Ties[0] stands for the height.
	Ties []Tie
	// inverse[b*stride+i] is how the value of Ties[b] moves with the left side of Tight[i].
	inverse []float64
	stride  int
	prices  []float64 // by tight row: its multiplier, with the costs perturbed
}

// Tie is a basic variable: the share of a column that an option takes from the key, which costs the same.
type Tie struct{ Column, Option, Key int32 }

// Artificial is the column of a tie that is left over from another LP. Its share has to go to 0.
const Artificial = -1

// negligible is what is left where terms cancel.
const negligible = 1e-12

func flushed(x float64) float64 {
	if math.Abs(x) <= negligible {
		return 0
	}
	return x
}

func (b *Basis) reset() {
	b.Tight, b.Ties = append(b.Tight[:0], 0), append(b.Ties[:0], Tie{Column: Artificial})
	b.reserve(0, 1)
	b.inverse[0], b.prices = -1, append(b.prices[:0], 1)
}

// reserve makes room for k+1 rows and columns, keeping the first kept of each.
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
	b.Tight, b.Ties, b.prices = append(b.Tight[:0], from.Tight...), append(b.Ties[:0], from.Ties...), append(b.prices[:0], from.prices...)
	b.reserve(0, k)
	for i := range k {
		copy(b.line(i)[:k], from.line(i))
	}
}

// Bytes is about the memory that the basis holds.
func (b *Basis) Bytes() float64 { return 8 * float64(len(b.inverse)) }

// swapKey makes a tie's option the key of its column, and the old key its option.
func (lp *LP) swapKey(b int) {
	tie, k := lp.Ties[b], len(lp.Tight)
	line, share := lp.line(b)[:k], 1-lp.values[b]
	for other := 1; other < k; other++ {
		if lp.Ties[other].Column != tie.Column {
			continue
		}
		if lp.Ties[other].Key = tie.Option; other != b {
			share -= lp.values[other]
			for i, w := range lp.line(other)[:k] {
				line[i] += w
			}
		}
	}
	for i := range line {
		line[i] = -line[i]
	}
	lp.Ties[b].Option, lp.values[b] = tie.Key, share
	lp.flip(tie.Column, tie.Option)
}

// exchange updates the basis by one Gauss-Jordan step. A violated row (leave is
// k) and an entering tie border the inverse for the length of the step.
func (lp *LP) exchange(leave int, violated int32, enter entering, sign float64) {
	k, isTie := len(lp.Tight), enter.slack < 0
	lines, width, at := max(k, leave+1), k, enter.slack
	if isTie {
		width, at, lp.factors = k+1, k, lp.factors[:0]
		for _, r := range lp.Tight {
			lp.factors = append(lp.factors, -lp.rows[r].along(enter.Tie))
		}
		for b := range k {
			lp.line(b)[k] = dot(lp.line(b), lp.factors)
		}
		lp.line(leave)[k] = -sign * enter.rate
	}
	pivotLine := lp.line(leave)[:width]
	scale := -1 / pivotLine[at]
	pivotLine[at] = -1
	for i := range pivotLine {
		pivotLine[i] *= scale
	}
	for b := range lines {
		line := lp.line(b)[:len(pivotLine)]
		if factor := flushed(line[at]); b != leave {
			if line[at] = 0; factor != 0 {
				for i, w := range pivotLine {
					line[i] += factor * w
				}
			}
		}
	}
	switch lp.Work += 2 * k * k; {
	case leave == k && isTie:
		lp.Tight, lp.prices, lp.Ties = append(lp.Tight, violated), append(lp.prices, enter.step), append(lp.Ties, enter.Tie)
	case leave == k:
		lp.Tight[at], lp.prices[at] = violated, enter.step
	case isTie:
		lp.Ties[leave] = enter.Tie
	default: // both go, and the last of each fills the gap
		last := k - 1
		copy(lp.line(leave)[:k], lp.line(last))
		for b := range last {
			lp.line(b)[at] = lp.line(b)[last]
		}
		lp.Tight[at], lp.prices[at], lp.Ties[leave] = lp.Tight[last], lp.prices[last], lp.Ties[last]
		lp.Tight, lp.prices, lp.Ties = lp.Tight[:last], lp.prices[:last], lp.Ties[:last]
	}
}

func dot(line, values []float64) (sum float64) {
	for i, w := range line[:len(values)] {
		sum += w * values[i]
	}
	return sum
}
