package packing

import "math/bits"

// bitsPerPair sizes a pairFilter, so that collisions are rare.
const bitsPerPair = 64

// pairFilter is a set of pairs that keeps one bit for each hash value. A collision makes it
// hold a pair that was never added, which wastes that pair and leaves the bound valid.
type pairFilter struct {
	words []uint64
	shift int // leaves as many bits of a hash as index the filter
}

// newPairFilter returns an empty filter for about so many pairs.
func newPairFilter(pairs int) pairFilter {
	hashBits := bits.Len(uint(bitsPerPair * (pairs + 64)))
	return pairFilter{words: make([]uint64, 1<<hashBits/64), shift: 64 - hashBits}
}

func (f *pairFilter) locate(u, v int32) (word int, bit uint64) {
	h := (uint64(min(u, v))<<32 | uint64(max(u, v))) * 0x9e3779b97f4a7c15
	h = (h ^ h>>32) * 0xbf58476d1ce4e5b9 >> f.shift
	return int(h / 64), 1 << (h % 64)
}

func (f *pairFilter) add(u, v int32) {
	word, bit := f.locate(u, v)
	f.words[word] |= bit
}

func (f *pairFilter) mayHold(u, v int32) bool {
	word, bit := f.locate(u, v)
	return f.words[word]&bit != 0
}
