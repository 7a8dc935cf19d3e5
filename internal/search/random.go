package search

import (
	"math"
	"slices"
)

// exp2 is 2^x to within 0.3 %, convex and increasing, and the same on every machine.
func exp2(x float64) float64 {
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

// random is SplitMix64, which inlines into the hot loops.
type random uint64

func newRandom(seed, stream uint64) random {
	r := random(seed)
	r = random(r.next() ^ stream<<32)
	return random(r.next())
}

func (r *random) next() uint64 {
	*r += 0x9e3779b97f4a7c15
	x := uint64(*r)
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (r *random) below(n int) int { return int((r.next() >> 32) * uint64(n) >> 32) }

func (r *random) unit() float64 { return float64(int64(r.next()>>11)) * 0x1p-53 }

// exponential has mean 1, to within a few percent. It reads the logarithm off the bits of a float.
func (r *random) exponential() float64 {
	return (1023 - float64(int64(math.Float64bits(r.unit()+0x1p-53)))*0x1p-52) * math.Ln2
}

// between is log-uniform.
func (r *random) between(lo, hi float64) float64 { return lo * exp2(r.unit()*math.Log2(hi/lo)) }

// shuffle mixes values within blocks, so that a pass over a large graph stays in cache.
func (r *random) shuffle(values []int32) {
	for block := range slices.Chunk(values, ShuffleBlock) {
		for i := len(block) - 1; i > 0; i-- {
			j := r.below(i + 1)
			block[i], block[j] = block[j], block[i]
		}
	}
}

// choose draws an index with odds 2^(-costs[i] / temperature), or takes the
// first of the cheapest at temperature 0. It overwrites costs.
func (r *random) choose(costs []float64, temperature float64) int {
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
			sum += exp2(x)
		}
		costs[i] = sum
	}
	draw := r.unit() * sum
	for i, upTo := range costs {
		if draw < upTo {
			return i
		}
	}
	return best
}
