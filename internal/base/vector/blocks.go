package vector

import "math/bits"

// Block is the number of values that the loops of this file take at a time. Every length must be a positive multiple of it.
const Block = 16

// Padded is the least length that those loops take for n values.
func Padded(n int) int { return max(1, (n+Block-1)/Block) * Block }

// Combine sets sum to the rows times their factors. It may be one of the rows, which must all be as long as it is.
func Combine(sum []float64, rows [][]float64, factors []float64) {
	if accelerated {
		combineAVX2(sum, rows, factors[:len(rows)])
		return
	}
	for at := 0; at < len(sum); at += lanes {
		var a, b, c, d float64
		for i, row := range rows {
			f, row := factors[i], row[at:at+lanes]
			a, b, c, d = a+float64(f*row[0]), b+float64(f*row[1]), c+float64(f*row[2]), d+float64(f*row[3])
		}
		sum[at], sum[at+1], sum[at+2], sum[at+3] = a, b, c, d
	}
}

// Pick copies the values whose label is own.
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

// Below appends each i at which a[i] + step * da[i] is below b[i] + step * db[i]. It needs a bit for each, as scratch.
func Below(found []int32, masks []uint64, a, da, b, db []float64, step float64) []int32 {
	if n := len(a); accelerated {
		masks = masks[:(n+63)/64]
		masks[len(masks)-1] = 0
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
