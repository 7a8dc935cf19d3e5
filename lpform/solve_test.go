package lpform_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/lpform"
	"github.com/localcc/localcc/objective"
)

func checkMetric(t *testing.T, seed int, in brute.Instance, x *lpform.Result) {
	t.Helper()
	g := in.Graph
	n := g.N()
	d := make([]float64, n*n)
	for u := range n {
		x.Metric.Row(u, d[u*n:][:n])
	}
	for i := range n * n * n {
		if u, v, w := i/n/n, i/n%n, i%n; d[u*n+w] > d[u*n+v]+d[w*n+v]+1e-10 {
			t.Fatalf("seed %d: triangle %d %d %d is violated", seed, u, v, w)
		}
	}
	for i := 0; i < len(d) && in.Groups != nil; i++ {
		if u, v := i/n, i%n; u != v && in.Groups[u] >= 0 && in.Groups[u] == in.Groups[v] && d[i] < 1-1e-10 {
			t.Fatalf("seed %d: %d and %d are of one group, at distance %v", seed, u, v, d[i])
		}
	}
	if links := g.Links(); links != nil {
		at := func(want float64) func(graph.Pair) bool {
			return func(p graph.Pair) bool { return math.Abs(d[int(p[0])*n+int(p[1])]-want) > 1e-10 }
		}
		if slices.ContainsFunc(links.Must, at(0)) || slices.ContainsFunc(links.Cannot, at(1)) {
			t.Fatalf("seed %d: a link is broken", seed)
		}
	}
	if !floats.EqualApprox(x.Errors, g.FractionalErrors(x.Metric), 1e-10) {
		t.Fatalf("seed %d: the errors are not the metric's", seed)
	}
}

func TestBoundIsBelowTheOptimumAndMeetsAMetric(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(1500)) {
		g := brute.Any(rng, rng.IntN(9))
		in := brute.Constrained(rng, g, brute.Spec(rng))
		tol := brute.Pick(rng, 0, 1e-3)
		x, err := lpform.Solve(t.Context(), in.Problem(), lpform.Options{Tol: tol, Workers: 2})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		checkMetric(t, seed, in, x)
		if optimum := in.Optimum(); !brute.AtMost(x.LowerBound, optimum) || !x.Converged {
			t.Errorf("seed %d: %+v tol %v: bound %v, value %v, optimum %v",
				seed, in.Objective.Spec, tol, x.LowerBound, x.Value, optimum)
		}
	}
}

func TestStoppedEarlyItStillHasAMetricAndABound(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for seed, rng := range brute.Seeded(brute.Count(10)) {
		g := brute.Any(rng, 30)
		in := brute.Constrained(rng, g, objective.Spec{})
		full, _ := lpform.Solve(t.Context(), in.Problem(), lpform.Options{Tol: 1e-2, Workers: 1})
		for _, ctx := range []context.Context{cancelled, t.Context()} {
			reports := 0
			enough := func(float64, float64) bool {
				reports++
				return reports > 4
			}
			x, err := lpform.Solve(ctx, in.Problem(), lpform.Options{Workers: 1, Enough: enough})
			if err != nil || !brute.AtMost(x.LowerBound, full.Value) || !brute.AtMost(full.LowerBound, x.Value) {
				t.Fatalf("seed %d: %v, %+v against %+v", seed, err, x, full)
			}
			checkMetric(t, seed, in, x)
		}
	}
}
