package nodelp

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/localcc/localcc/internal/brute"
)

// instance is an LP, and the test's own record of the options that it allows.
type instance struct {
	lp      LP
	allowed [][]bool // by column and option
}

func drawInstance(rng *rand.Rand) *instance {
	in := &instance{allowed: make([][]bool, rng.IntN(40))}
	options := 2 + rng.IntN(3)
	in.lp.Reset(len(in.allowed), options)
	for column := range in.allowed {
		in.allowed[column] = make([]bool, options)
		in.allowed[column][None] = true
		for option := 1; option < options; option++ {
			if rng.IntN(4) > 0 {
				in.allowed[column][option] = true
				in.lp.Allow(int32(column), int32(option), int32(column))
			}
		}
	}
	lowest := in.lp.NewRow()
	lowest.Constant = -1000
	in.lp.Add(lowest)
	in.lp.Start()
	return in
}

// addRow adds a random row that is never above 0, so that a solve runs to the optimum.
func (in *instance) addRow(rng *rand.Rand, unit bool) {
	r := in.lp.NewRow()
	for column := range in.allowed {
		r.Coefficients[column] = 2*rng.Float64() - 1
		if unit {
			r.Coefficients[column] = math.Copysign(1, r.Coefficients[column])
		}
	}
	for range 1 + rng.IntN(2) {
		r.Counts[1+rng.IntN(len(r.Counts)-1)] = 1
	}
	r.Constant = float64(rng.IntN(5) - 100)
	r.Magnitude = 200
	in.lp.Add(r)
}

// restrict forbids or requires a random option.
func (in *instance) restrict(rng *rand.Rand) {
	if len(in.allowed) == 0 {
		return
	}
	column := rng.IntN(len(in.allowed))
	option := rng.IntN(in.lp.options)
	allowed := in.allowed[column]
	if !allowed[option] {
		return
	}
	if option != None && allowed[None] && rng.IntN(2) == 0 {
		allowed[option] = false
		in.lp.Forbid(int32(column), int32(option))
		return
	}
	clear(allowed)
	allowed[option] = true
	in.lp.Require(int32(column), int32(option))
}

// check solves the LP and proves its height optimal: allowed shares reach it, and the certificate says that no
// shares are lower.
func (in *instance) check(t *testing.T, seed int) {
	t.Helper()
	outcome := in.lp.Solve(1000)
	if outcome != Optimal {
		t.Fatalf("seed %d: the outcome is %v", seed, outcome)
	}
	highest := math.Inf(-1)
	for _, r := range in.lp.rows {
		value := r.Constant
		for column, allowed := range in.allowed {
			sum := 0.0
			for option, may := range allowed {
				share := in.lp.Share(int32(column), int32(option))
				if share < -1e-7 || share > 1e-7 && !may {
					t.Fatalf("seed %d: column %d has %v in option %d", seed, column, share, option)
				}
				sum += share
				value += share * r.Coefficients[column] * r.Counts[option]
			}
			if math.Abs(sum-1) > 1e-7 {
				t.Fatalf("seed %d: the shares of column %d add up to %v", seed, column, sum)
			}
		}
		highest = max(highest, value)
	}
	const perturbation = 2e-3
	height := in.lp.Height()
	least := in.lp.Certify()
	if math.Abs(highest-height) > 1e-6 || least > highest || least < highest-perturbation {
		t.Fatalf("seed %d: the height is %v, the highest row %v and the certificate %v", seed, height, highest, least)
	}
}

func TestEverySolveIsOptimalAndTryLeavesNoTrace(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(500)) {
		in := drawInstance(rng)
		for range 12 {
			in.addRow(rng, seed%2 == 0)
			in.check(t, seed)
			height := in.lp.Height()
			in.lp.Try(func() {
				in.addRow(rng, true)
				in.lp.Solve(rng.IntN(5))
			})
			if in.lp.Height() != height {
				t.Fatalf("seed %d: Try moved the height from %v to %v", seed, height, in.lp.Height())
			}
			in.restrict(rng)
			in.check(t, seed)
		}
	}
}
