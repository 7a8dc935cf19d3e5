package cuts

import "math"

// passMessages is a sweep of exact coordinate ascent on the multipliers, given the reduced costs, which it
// keeps up to date. A row that needs k literals is best paid between the costs of its k-th and its next
// cheapest. The middle shares what is left among the rows, and the lower end leaves all of it to the next.
func passMessages(rows []Row, reduced []float64, share bool) {
	var costs []float64
	for r := range rows {
		row := &rows[r]
		costs = costs[:0]
		for _, l := range row.Literals {
			costs = append(costs, l.Sign()*reduced[l>>1])
		}
		change, next := kthAndNext(costs, int(row.Least))
		if share && !math.IsInf(next, 1) {
			change = (change + next) / 2
		}
		if change = max(change, -row.Multiplier); change != 0 {
			row.Multiplier += change
			for _, l := range row.Literals {
				reduced[l>>1] -= l.Sign() * change
			}
		}
	}
}

// kthAndNext returns the k-th smallest of the values, from 1, and the one after it. It reorders them.
func kthAndNext(values []float64, k int) (kth, next float64) {
	for lo, hi := 0, len(values)-1; lo < hi && k > 1; {
		pivot, i, j := values[k-1], lo, hi
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for values[j] > pivot {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i, j = i+1, j-1
			}
		}
		if j < k-1 {
			lo = i
		}
		if k-1 < i {
			hi = j
		}
	}
	kth, next = math.Inf(1), math.Inf(1)
	for _, value := range values[k-1:] {
		if value < kth {
			kth, next = value, kth
		} else if value < next {
			next = value
		}
	}
	return kth, next
}
