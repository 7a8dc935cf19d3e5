package engine

import (
	"context"
	"errors"
	"math"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/objective"
)

// leastWorst is the least worst error within the caps and a total, by brute force.
func leastWorst(in brute.Instance, total float64) float64 {
	least := math.Inf(1)
	for labels := range in.Clusterings {
		if errs := brute.Errors(in.Graph, labels); in.Objective.Over(errs) == nil && brute.AtMost(floats.Sum(errs)/2, total) {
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
		results, err := Tradeoff(t.Context(), g, 100, opts)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		optimum := in.Optimum()
		if checkSolved(t, seed, in, results[len(results)-1], optimum); math.IsInf(optimum, 1) {
			continue
		}
		for i, r := range results {
			if check(t, seed, in, r, optimum); Gap(r.Value, leastWorst(in, r.Total())) > 2*OptimalGap {
				t.Fatalf("seed %d: point %d is beaten", seed, i)
			}
		}
		opts.Slack = new(brute.Pick(rng, 0, 0.1, 0.5))
		r := cluster(t, seed, g, opts)
		if checkSolved(t, seed, in, r, leastWorst(in, (1+*opts.Slack)*r.LeastTotal)); !brute.AtMost(r.Total(), (1+*opts.Slack)*results[0].Total()) {
			t.Fatalf("seed %d: the total %v is not within the slack of %v", seed, r.Total(), results[0].Total())
		}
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
	total, worst := cluster(t, 0, g, Options{Objective: objective.Spec{Kind: objective.Total}}), cluster(t, 0, g, Options{})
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
			from, to = append(from, v*7919%c.n), append(to, (v+1)*7919%c.n) // in no helpful order
		}
		g, err := graph.Build(t.Context(), graph.List(graph.Square(int(c.n)), from, to, []float64(nil)), graph.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if r := cluster(t, 0, g, Options{}); !r.Optimal || r.Value != float64(c.want) {
			t.Errorf("%d vertices have %v, with the bound %v", c.n, r.Value, r.LowerBound)
		}
	}
}
