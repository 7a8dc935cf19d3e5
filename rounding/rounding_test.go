//go:build cgo

package rounding_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/localcc/localcc/bicluster"
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/lpform"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/rounding"
)

// randomMetric is the closure of lengths that often sit exactly on a threshold.
func randomMetric(t *testing.T, rng *rand.Rand, n int, th rounding.Thresholds) ([]float64, *graph.Metric) {
	d := make([]float64, n*n)
	sparse := rng.Float64()
	for u := range n {
		for v := range u {
			d[u*n+v] = brute.Pick(rng, 0, th.Gamma, th.Alpha, th.Alpha/2, 0.2, 0.4, rng.Float64(), rng.Float64()/2)
			if rng.Float64() < sparse {
				d[u*n+v] = 1
			}
			d[v*n+u] = d[u*n+v]
		}
	}
	for i := range n * n * n {
		via, u, v := i/n/n, i/n%n, i%n
		d[u*n+v] = min(d[u*n+v], d[u*n+via]+d[via*n+v])
	}
	x, err := graph.NewMetric(t.Context(), n, d)
	if err != nil {
		t.Fatal(err)
	}
	return d, x
}

// optimalMetric solves the LP for the worst error in V1.
func optimalMetric(t *testing.T, g *graph.Graph, V1 rounding.Role) *graph.Metric {
	weights := make([]float64, g.N())
	for v := range weights {
		if V1(int32(v)) {
			weights[v] = 1
		}
	}
	in := brute.Instance{Graph: g, Objective: objective.New(objective.Spec{}, weights)}
	solved, err := lpform.Solve(t.Context(), in.Problem(), lpform.Options{Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	return solved.Metric
}

func TestEveryVertexIsWithinTheFactor(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(4000)) {
		n := 2 + rng.IntN(14)
		shape := brute.Shape(rng, n, seed%2 == 1)
		var V1, V2 rounding.Role = rounding.Everyone, rounding.Everyone
		th, factor := rounding.Default, rounding.Factor
		if shape.Bipartite {
			V1, V2 = brute.Pick(rng, bicluster.Rows, bicluster.Columns).Roles(shape.Rows)
			th, factor = bicluster.Default, bicluster.Factor
		}
		if seed%7 == 0 {
			th = rounding.Thresholds{Alpha: 0.25, Gamma: 0.2 * (0.1 + rng.Float64())}
		}
		d, x := randomMetric(t, rng, n, th)
		// The hardest graph for a metric is the one that it nearly fits.
		g := brute.Build(shape, 1, func(u, v int) float64 { return 1 - math.Round(d[u*n+v+n-shape.Columns]) })
		if seed%10 < 2 {
			g = brute.Unit(rng, shape)
			x = optimalMetric(t, g, V1)
		}
		fractional := g.FractionalErrors(x)
		byFactor := map[float64][]int32{
			factor(th):         rounding.PuleoMilenkovic(x, th, V1, V2),
			rounding.KMZFactor: rounding.KMZ(x, V1, V2),
		}
		for c, labels := range byFactor {
			for v, e := range brute.Errors(g, labels) {
				if V1(int32(v)) && e > c*fractional[v]+1e-9 {
					t.Fatalf("seed %d: vertex %d has error %v, over %v times %v", seed, v, e, c, fractional[v])
				}
			}
		}
	}
}

// rescan is Algorithm 1 as printed, recomputing every set in every round.
func rescan(d []float64, n int, th rounding.Thresholds) []int32 {
	labels := slices.Repeat([]int32{-1}, n)
	within := func(u int, radius float64) (set []int) {
		for w := range n {
			if w != u && labels[w] < 0 && d[u*n+w] <= radius {
				set = append(set, w)
			}
		}
		return set
	}
	for u := slices.Index(labels, -1); u >= 0; u = slices.Index(labels, -1) {
		for w := range n {
			if labels[w] < 0 && len(within(w, th.Gamma)) > len(within(u, th.Gamma)) {
				u = w
			}
		}
		T := within(u, th.Alpha)
		sum := 0.0
		for _, w := range T {
			sum += d[u*n+w]
		}
		if sum >= th.Alpha*float64(len(T))/2 {
			T = nil
		}
		for _, w := range append(T, u) {
			labels[w] = int32(u)
		}
	}
	graph.Renumber(labels)
	return labels
}

func TestAlgorithm1IsThePapers(t *testing.T) {
	th := rounding.Thresholds{Alpha: 0.375, Gamma: 0.125}
	for seed, rng := range brute.Seeded(brute.Count(2000)) {
		n := 1 + rng.IntN(12)
		d, _ := randomMetric(t, rng, n, th)
		for i := range d {
			d[i] = math.Ceil(d[i]*16) / 16 // still a metric, and every sum is exact
		}
		x, _ := graph.NewMetric(t.Context(), n, d)
		got := rounding.PuleoMilenkovic(x, th, rounding.Everyone, rounding.Everyone)
		if want := rescan(d, n, th); !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestFactors(t *testing.T) {
	nearby := func(th rounding.Thresholds) rounding.Thresholds {
		th.Alpha += 1e-9
		return th
	}
	got := []float64{
		rounding.Factor(rounding.Default), rounding.Factor(nearby(rounding.Default)),
		bicluster.Factor(bicluster.Default), bicluster.Factor(nearby(bicluster.Default)),
	}
	for i, want := range []float64{47.63, 47.63, 9.84, 9.84} {
		if math.Abs(got[i]-want) > 0.01 {
			t.Errorf("got %v, want %v", got[i], want)
		}
	}
}
