// Package brute is for tests: small random problems, and their optima by trying
// every partition with the errors counted from the definition.
package brute

import (
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/localcc/localcc/internal/base/effort"
)

// Seeded yields a generator for each of the seeds 0..count-1.
func Seeded(count int) iter.Seq2[int, *rand.Rand] {
	return func(yield func(int, *rand.Rand) bool) {
		for seed := range count {
			if !yield(seed, rand.New(rand.NewPCG(uint64(seed), 1))) {
				return
			}
		}
	}
}

// Count is n, or a tenth of it under -short, which is how the tests run with the slow race detector.
func Count(n int) int {
	if testing.Short() {
		return (n + 9) / 10
	}
	return n
}

// Pick returns one of the options.
func Pick[T any](rng *rand.Rand, options ...T) T { return options[rng.IntN(len(options))] }

// AtMost reports a <= b, up to the rounding error of a sum.
func AtMost(a, b float64) bool { return a <= b+1e-11*math.Abs(b) }

// Plenty returns a budget that no test uses up.
func Plenty() *effort.Budget { return effort.New(context.Background(), 1e11) }
