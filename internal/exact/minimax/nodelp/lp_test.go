package nodelp

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/localcc/localcc/internal/brute"
)

// instance is an LP, and a copy of what it allows.
type instance struct {
	LP
	allowed [][]bool // by column and option
}

func drawInstance(rng *rand.Rand) *instance {
	in, options := &instance{allowed: make([][]bool, rng.IntN(40))}, 2+rng.IntN(3)
	in.Reset(len(in.allowed), options)
	for column := range in.allowed {
		in.allowed[column] = make([]bool, options)
		for option := range options {
			if in.allowed[column][option] = option == None || rng.IntN(4) > 0; option != None && in.allowed[column][option] {
				in.Allow(int32(column), int32(option), int32(column))
			}
		}
	}
	floor := in.NewRow()
	floor.Constant = -1000
	in.Add(floor)
	in.Start()
	return in
}

// addRow adds one that is never above 0, so that a solve runs to the optimum.
func (in *instance) addRow(rng *rand.Rand, unit bool) {
	r := in.NewRow()
	for column := range in.allowed {
		if r.Coefficients[column] = 2*rng.Float64() - 1; unit {
			r.Coefficients[column] = math.Copysign(1, r.Coefficients[column])
		}
	}
	for range 1 + rng.IntN(2) {
		r.Counts[1+rng.IntN(len(r.Counts)-1)] = 1
	}
	r.Constant, r.Magnitude = float64(rng.IntN(5)-100), 200
	in.Add(r)
}

func (in *instance) restrict(rng *rand.Rand) {
	if len(in.allowed) == 0 {
		return
	}
	column, option := rng.IntN(len(in.allowed)), rng.IntN(in.options)
	switch allowed := in.allowed[column]; {
	case !allowed[option]:
	case option != None && allowed[None] && rng.IntN(2) == 0:
		allowed[option] = false
		in.Forbid(int32(column), int32(option))
	default:
		clear(allowed)
		allowed[option] = true
		in.Require(int32(column), int32(option))
	}
}

// check proves the height optimal: allowed shares reach it, and the certificate says that none are lower.
func (in *instance) check(t *testing.T, seed int) {
	t.Helper()
	if outcome := in.Solve(1000); outcome != Optimal {
		t.Fatalf("seed %d: the outcome is %v", seed, outcome)
	}
	highest := math.Inf(-1)
	for _, r := range in.rows {
		value := r.Constant
		for column, allowed := range in.allowed {
			sum := 0.0
			for option, may := range allowed {
				share := in.Share(int32(column), int32(option))
				if sum, value = sum+share, value+share*r.Coefficients[column]*r.Counts[option]; share < -1e-7 || share > 1e-7 && !may {
					t.Fatalf("seed %d: column %d has %v in option %d", seed, column, share, option)
				}
			}
			if math.Abs(sum-1) > 1e-7 {
				t.Fatalf("seed %d: the shares of column %d add up to %v", seed, column, sum)
			}
		}
		highest = max(highest, value)
	}
	const perturbation = 2e-3
	if least := in.Certify(); math.Abs(highest-in.Height()) > 1e-6 || least > highest || least < highest-perturbation {
		t.Fatalf("seed %d: the height is %v, the highest row %v and the certificate %v", seed, in.Height(), highest, least)
	}
}

func TestEverySolveIsOptimalAndATrialLeavesNoTrace(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(500)) {
		in := drawInstance(rng)
		for range 12 {
			in.addRow(rng, seed%2 == 0)
			in.check(t, seed)
			height := in.Height()
			in.Try(func() {
				in.addRow(rng, true)
				in.Solve(rng.IntN(5))
			})
			if in.Height() != height {
				t.Fatalf("seed %d: a trial moved the height from %v to %v", seed, height, in.Height())
			}
			in.restrict(rng)
			in.check(t, seed)
		}
	}
}
