package search

import (
	"math"
	"slices"
)

// Random is the generator SplitMix64, which is small enough to be inlined into the hot loops.
type Random uint64

// NewRandom returns one of the many independent streams of a seed.
func NewRandom(seed, stream uint64) Random {
	r := Random(seed)
	r = Random(r.Next() ^ stream<<32)
	return Random(r.Next())
}

// Next returns 64 random bits.
func (r *Random) Next() uint64 {
	*r += 0x9e3779b97f4a7c15
	x := uint64(*r)
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Below is uniform on the integers in [0, n).
func (r *Random) Below(n int) int { return int((r.Next() >> 32) * uint64(n) >> 32) }

// Unit is uniform on [0, 1).
func (r *Random) Unit() float64 { return float64(int64(r.Next()>>11)) * 0x1p-53 }

// Exponential has mean 1, to within a few percent. It reads a logarithm off the bits of a float.
func (r *Random) Exponential() float64 {
	bits := math.Float64bits(r.Unit() + 0x1p-53)
	return (1023 - float64(int64(bits))*0x1p-52) * math.Ln2
}

// Between returns a number from lo to hi whose logarithm is uniform.
func (r *Random) Between(lo, hi float64) float64 { return lo * Exp2(r.Unit()*math.Log2(hi/lo)) }

// shuffleBlock is how many vertices are shuffled together, so that a pass over a large graph stays in cache.
const shuffleBlock = 2048

// Shuffle mixes values within consecutive blocks.
func (r *Random) Shuffle(values []int32) {
	for block := range slices.Chunk(values, shuffleBlock) {
		for i := len(block) - 1; i > 0; i-- {
			j := r.Below(i + 1)
			block[i], block[j] = block[j], block[i]
		}
	}
}

// HopelessCost is in temperatures. Choose ignores an option that costs this much more than the cheapest,
// as its odds would be under 1 in 65,000.
const HopelessCost = 16

// Choose draws an index with odds 2^(-costs[i] / temperature), or takes the
// first of the cheapest at temperature 0. It overwrites costs.
func (r *Random) Choose(costs []float64, temperature float64) int {
	best := 0
	for i, cost := range costs {
		if cost < costs[best] {
			best = i
		}
	}
	if temperature == 0 {
		return best
	}
	least := costs[best]
	coldness := 1 / temperature
	sum := 0.0
	for i, cost := range costs {
		if x := (least - cost) * coldness; x > -HopelessCost {
			sum += Exp2(x)
		}
		costs[i] = sum
	}
	draw := r.Unit() * sum
	for i, upTo := range costs {
		if draw < upTo {
			return i
		}
	}
	return best
}

// Exp2 is 2^x to within 0.3 %. It is convex and increasing, and the same on every machine.
// Far above 0 it goes on as a straight line, so that sums of its values do not overflow.
func Exp2(x float64) float64 {
	const limit = 900
	if x < -limit {
		return 0
	}
	if x > limit {
		return 0x1p900 * (1 + x - limit)
	}
	whole := int64(x + 1023)
	part := x + 1023 - float64(whole)
	return math.Float64frombits(uint64(whole)<<52) * (1 + part*(2+part)*(1.0/3))
}
