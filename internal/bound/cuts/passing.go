package cuts

import "math"

// passMessages is a sweep of exact coordinate ascent on the multipliers, given the reduced costs, which it
// keeps up to date. For a row that needs k literals, every change of the multiplier between the reduced costs of
// its k-th cheapest literal and of the next gives the best bound. With share, the middle is taken, which
// splits the room between this row and later ones. Otherwise the lower end leaves all of the room to them.
func passMessages(rows []Row, reduced []float64, share bool) {
	var costs []float64
	for r := range rows {
		row := &rows[r]
		costs = costs[:0]
		for _, l := range row.Literals {
			costs = append(costs, l.Sign()*reduced[l.Variable()])
		}
		change, next := kthAndNext(costs, int(row.Least))
		if share && !math.IsInf(next, 1) {
			change = (change + next) / 2
		}
		change = max(change, -row.Multiplier)
		if change != 0 {
			row.Multiplier += change
			for _, l := range row.Literals {
				reduced[l.Variable()] -= l.Sign() * change
			}
		}
	}
}

// kthAndNext returns the k-th smallest of the values, from 1, and the one after it or +Inf.
// It reorders the values by quickselect.
func kthAndNext(values []float64, k int) (kth, next float64) {
	for lo, hi := 0, len(values)-1; lo < hi && k > 1; {
		pivot := values[k-1]
		i, j := lo, hi
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for values[j] > pivot {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i++
				j--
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
