package vector

import "math/bits"

// Block is the number of values that Combine, Pick and Below take at a time.
// The lengths of their vectors must be positive multiples of it.
const Block = 16

// Padded is the least positive multiple of Block that holds n values.
func Padded(n int) int { return max(1, (n+Block-1)/Block) * Block }

// Combine sets sum to the sum of factors[i] * rows[i]. The rows are as long as sum, which may be one of them.
func Combine(sum []float64, rows [][]float64, factors []float64) {
	if accelerated {
		combineAVX2(sum, rows, factors[:len(rows)])
		return
	}
	for at := 0; at < len(sum); at += lanes {
		var a, b, c, d float64
		for i, row := range rows {
			factor := factors[i]
			values := row[at : at+lanes]
			a += float64(factor * values[0])
			b += float64(factor * values[1])
			c += float64(factor * values[2])
			d += float64(factor * values[3])
		}
		sum[at], sum[at+1], sum[at+2], sum[at+3] = a, b, c, d
	}
}

// Pick sets to[i] to from[i] wherever labels[i] is own.
func Pick(to, from []float64, labels []int32, own int32) {
	if accelerated {
		pickAVX2(to, from[:len(to)], labels[:len(to)], own)
		return
	}
	for i := range to {
		if labels[i] == own {
			to[i] = from[i]
		}
	}
}

// Below appends to found each i at which a[i] + step * da[i] is below b[i] + step * db[i].
// The masks are scratch space, with at least one bit for each value.
func Below(found []int32, masks []uint64, a, da, b, db []float64, step float64) []int32 {
	if accelerated {
		n := len(a)
		masks = masks[:(n+63)/64]
		masks[len(masks)-1] = 0 // the last word may be written only in part
		belowAVX2(masks, a, da[:n], b[:n], db[:n], step)
		for word, mask := range masks {
			for ; mask != 0; mask &= mask - 1 {
				found = append(found, int32(word*64+bits.TrailingZeros64(mask)))
			}
		}
		return found
	}
	for i := range a {
		if a[i]+float64(step*da[i]) < b[i]+float64(step*db[i]) {
			found = append(found, int32(i))
		}
	}
	return found
}
