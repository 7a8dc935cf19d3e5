package search

import (
	"math"
	"slices"
)

// Exp2 is 2^x to within 0.3 %, convex and increasing, and the same on every machine.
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

// Random is SplitMix64, which inlines into the hot loops.
type Random uint64

func NewRandom(seed, stream uint64) Random {
	r := Random(seed)
	r = Random(r.Next() ^ stream<<32)
	return Random(r.Next())
}

func (r *Random) Next() uint64 {
	*r += 0x9e3779b97f4a7c15
	x := uint64(*r)
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (r *Random) Below(n int) int { return int((r.Next() >> 32) * uint64(n) >> 32) }

func (r *Random) Unit() float64 { return float64(int64(r.Next()>>11)) * 0x1p-53 }

// Exponential has mean 1, to within a few percent. It reads the logarithm off the bits of a float.
func (r *Random) Exponential() float64 {
	return (1023 - float64(int64(math.Float64bits(r.Unit()+0x1p-53)))*0x1p-52) * math.Ln2
}

// Between is log-uniform.
func (r *Random) Between(lo, hi float64) float64 { return lo * Exp2(r.Unit()*math.Log2(hi/lo)) }

// Shuffle mixes values within blocks, so that a pass over a large graph stays in cache.
func (r *Random) Shuffle(values []int32) {
	for block := range slices.Chunk(values, ShuffleBlock) {
		for i := len(block) - 1; i > 0; i-- {
			j := r.Below(i + 1)
			block[i], block[j] = block[j], block[i]
		}
	}
}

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
	least, coldness, sum := costs[best], 1/temperature, 0.0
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
