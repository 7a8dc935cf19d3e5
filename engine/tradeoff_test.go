package engine

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
)

// leastWorst is the least worst error within the caps and a total, by brute force.
func leastWorst(in brute.Instance, total float64) float64 {
	least := math.Inf(1)
	for labels := range in.Clusterings {
		errs := brute.Errors(in.Graph, labels)
		if in.Objective.Over(errs) == nil && brute.AtMost(floats.Sum(errs)/2, total) {
			least = min(least, in.Objective.Worst(errs))
		}
	}
	return least
}

func TestTheCurveAndASlackAgainstBruteForce(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(300)) {
		g, opts := draw(rng, 1+rng.IntN(7))
		opts.Objective = objective.Spec{}
		in := stated(t, g, opts)
		optimum := in.Optimum()
		results := checkedCurve(t, seed, g, opts, optimum)
		requireSolved(t, seed, results[len(results)-1])
		if math.IsInf(optimum, 1) {
			continue
		}
		for i, r := range results {
			if Gap(r.Value, leastWorst(in, r.Total())) > 2*OptimalGap {
				t.Fatalf("seed %d: point %d is beaten", seed, i)
			}
		}
		opts.Slack = new(brute.Pick(rng, 0, 0.1, 0.5))
		r := checkedSlack(t, seed, g, opts, func(total float64) float64 { return leastWorst(in, total) })
		requireSolved(t, seed, r)
		if !brute.AtMost(r.Total(), (1+*opts.Slack)*results[0].Total()) {
			t.Fatalf("seed %d: the total %v is not within the slack of %v", seed, r.Total(), results[0].Total())
		}
	}
}

func checkedCurve(t *testing.T, seed int, g *graph.Graph, opts Options, optimum float64) []*Result {
	t.Helper()
	results, err := Tradeoff(t.Context(), g, 100, audited(t, seed, opts, optimum))
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	for _, r := range results {
		check(t, seed, stated(t, g, opts), r, optimum)
	}
	return results
}

// checkedSlack holds the bounds against the least worst error within the total that the call has come to allow.
func checkedSlack(t *testing.T, seed int, g *graph.Graph, opts Options, leastWorst func(float64) float64) *Result {
	t.Helper()
	opts = audited(t, seed, opts, math.Inf(1))
	audit := opts.debug.Audit
	highest := 0.0
	opts.debug.Audit = func(p *problem.Problem, bound float64) {
		audit(p, bound)
		if p == nil {
			highest = max(highest, bound)
		}
	}
	r := cluster(t, seed, g, opts)
	allowed := math.Inf(1)
	if r.Feasibility == Feasible {
		allowed = (1 + *opts.Slack) * r.LeastTotal
	}
	optimum := leastWorst(allowed)
	check(t, seed, stated(t, g, opts), r, optimum)
	if !brute.AtMost(highest, optimum) {
		t.Fatalf("seed %d: claimed the bound %v, where the optimum is %v", seed, highest, optimum)
	}
	return r
}

// union is a graph of small parts with tolerances, and for each part every worst error and total that is within them.
type union struct {
	g          *graph.Graph
	tolerances []float64
	points     [][][2]float64
}

// drawTightUnion gives most parts the errors of one of their own good clusterings as tolerances, which few others meet.
func drawTightUnion(rng *rand.Rand) (u union) {
	parts := make([]*graph.Graph, 3+rng.IntN(2))
	for k := range parts {
		scale := brute.Pick(rng, 1.0, 1, 10)
		parts[k] = brute.Build(graph.Square(5+rng.IntN(3)), 0, func(int, int) float64 {
			return scale * brute.Pick(rng, 1.0, 1, 2, -1, -2)
		})
	}
	var vertices [][]int32
	u.g, vertices = brute.Union(rng, parts...)
	u.tolerances = slices.Repeat([]float64{math.Inf(1)}, u.g.N())
	for k, part := range parts {
		in := brute.Plain(part)
		if k > 0 {
			in.Objective.Caps = brute.Errors(part, brute.Labels(rng, part.N()))
		}
		for i, limit := range in.Objective.Caps {
			u.tolerances[vertices[k][i]] = limit
		}
		var points [][2]float64
		for labels := range in.Clusterings {
			if errs := brute.Errors(part, labels); in.Objective.Over(errs) == nil {
				points = append(points, [2]float64{slices.Max(errs), floats.Sum(errs) / 2})
			}
		}
		u.points = append(u.points, points)
	}
	return u
}

// leastWorst is the least level at which the parts' least totals add up to at most a total.
func (u union) leastWorst(total float64) float64 {
	const aboveAll = 200
	for level := range aboveAll {
		sum := 0.0
		for _, points := range u.points {
			least := math.Inf(1)
			for _, point := range points {
				if point[0] <= float64(level) {
					least = min(least, point[1])
				}
			}
			sum += least
		}
		if !math.IsInf(sum, 1) && brute.AtMost(sum, total) {
			return float64(level)
		}
	}
	return math.Inf(1)
}

// With searches switched off, one end of the curve may miss the tolerances in a component where the other meets them.
func TestTheCurveAndASlackOnComponentsWithTightTolerances(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(40)) {
		u := drawTightUnion(rng)
		opts := Options{Tolerances: u.tolerances, Seed: rng.Uint64(), debug: drawDebug(rng)}
		if seed%4 == 0 {
			opts.debug.Off = map[string]bool{}
			for _, name := range []string{"early enumeration", "hub clusters", "peak search", "branch and bound"} {
				opts.debug.Off[name] = true
			}
		}
		checkedCurve(t, seed, u.g, opts, u.leastWorst(math.Inf(1)))
		opts.Slack = new(brute.Pick(rng, 0, 0.05, 0.5))
		checkedSlack(t, seed, u.g, opts, u.leastWorst)
	}
}

func TestTheCurveRunsBetweenThePlainCalls(t *testing.T) {
	g := brute.Planted(4, 15, 400)
	results, err := Tradeoff(t.Context(), g, 5, Options{})
	if err != nil || len(results) < 2 || len(results) > 5 {
		t.Fatalf("got %d points and %v", len(results), err)
	}
	for i, r := range results[1:] {
		if r.Value >= results[i].Value || r.Total() <= results[i].Total() {
			t.Errorf("one of the points %d and %d beats the other", i, i+1)
		}
	}
	total := cluster(t, 0, g, Options{Objective: objective.Spec{Kind: objective.Total}})
	worst := cluster(t, 0, g, Options{})
	if results[0].Total() > total.Value || results[len(results)-1].Value > worst.Value {
		t.Errorf("the ends are worse than %v and %v", total.Value, worst.Value)
	}
}

// With such weights, the level just below a worst error is within rounding error of it.
func TestTheCurveEndsOnHugeWholeWeights(t *testing.T) {
	const weight = 1e13 + 1
	star := brute.Build(graph.Square(7), weight, func(row, column int) float64 {
		if min(row, column) == 0 && row != column {
			return weight
		}
		return -weight
	})
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	results, err := Tradeoff(ctx, star, 5, Options{})
	if err != nil || results[0].Total() != 5*weight || results[len(results)-1].Value != 3*weight {
		t.Fatalf("got %d points and %v", len(results), err)
	}
}

func TestOnlyClusterTakesASlack(t *testing.T) {
	g, opts := brute.Planted(2, 3, 1), Options{Slack: new(0.1)}
	_, curve := Tradeoff(t.Context(), g, 5, opts)
	_, relax := Relax(t.Context(), g, opts)
	opts.Objective.Kind = objective.Total
	_, total := Cluster(t.Context(), g, opts)
	for i, err := range []error{curve, relax, total} {
		if !errors.Is(err, ErrInvalid) {
			t.Errorf("call %d gave %v", i, err)
		}
	}
}

func TestAPathAndAnOddCycleAreProven(t *testing.T) {
	for _, c := range []struct{ n, pairs, want int32 }{{20_000, 19_999, 1}, {1001, 1001, 2}} {
		var from, to []int32
		for v := range c.pairs {
			from = append(from, v*7919%c.n) // in no helpful order
			to = append(to, (v+1)*7919%c.n)
		}
		g, err := graph.Build(t.Context(), graph.List(graph.Square(int(c.n)), from, to, nil), graph.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if r := cluster(t, 0, g, Options{}); !r.Optimal || r.Value != float64(c.want) {
			t.Errorf("%d vertices have %v, with the bound %v", c.n, r.Value, r.LowerBound)
		}
	}
}
