package engine

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/localcc/localcc/bicluster"
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/objective"
)

// Past 14 vertices a total starts from greedy contraction and is presolved, so these are unions of small parts.
func TestAPresolvedTotalIsTheOptimum(t *testing.T) {
	presolved := 0
	for seed, rng := range brute.Seeded(brute.Count(200)) {
		missing, scale := brute.Pick(rng, 0, 0, 1), brute.Pick(rng, 1, 0.1, 1e9+1)
		parts, optimum := make([]*graph.Graph, 3+rng.IntN(3)), 0.0
		for k := range parts {
			parts[k] = brute.Build(graph.Square(5+rng.IntN(4)), float64(missing)*scale, func(int, int) float64 {
				return scale * brute.Pick(rng, 0.0, 0, 1, 1, 1, 3, -1, -2)
			})
			optimum += brute.Total(parts[k]).Optimum()
		}
		g, _ := brute.Union(rng, parts...)
		opts := Options{Objective: objective.Spec{Kind: objective.Total}}
		opts.Init = brute.Pick(rng, nil, brute.Labels(rng, g.N()))
		result := checked(t, seed, g, opts, optimum)
		requireSolved(t, seed, result)
		if hasRun(result.Stats, "presolve") {
			presolved++
		}
		for i, step := range result.History[1:] {
			if before := result.History[i]; !improves(before, step) {
				t.Fatalf("seed %d: %+v follows %+v", seed, step, before)
			}
		}
	}
	if presolved < brute.Count(200)/2 {
		t.Errorf("only %d were presolved", presolved)
	}
}

func TestEverySumIsProvenPastTheSizeOfEnumeration(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(6)) {
		g := brute.Build(graph.Square(36), 1, func(u, v int) float64 {
			if u/6 == v/6 && rng.IntN(30) > 0 || v == u+6 && u%6 == 0 {
				return 1
			}
			return 0
		})
		specs := []objective.Spec{
			{Kind: objective.Norm, P: 2}, {Kind: objective.TopK, K: 5}, {Kind: objective.Convex, Func: brute.Quadratic},
		}
		opts := Options{Objective: specs[seed%3], TimeLimit: time.Hour}
		if result := cluster(t, seed, g, opts); !result.Optimal {
			t.Errorf("seed %d: %v with the bound %v", seed, result.Value, result.LowerBound)
		}
	}
}

func TestAMatrixOfClearClustersIsRecoveredUnderEveryObjective(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(8)) {
		shape := graph.Square(140)
		if seed%2 == 1 {
			shape = graph.Shape{Rows: 80, Columns: 60, Bipartite: true}
		}
		g := brute.Build(shape, 0, func(u, v int) float64 {
			return map[bool]float64{true: 1, false: -1}[u%4 == v%4] + 0.4*rng.NormFloat64()
		})
		planted := make([]int32, g.N())
		for v := range planted {
			planted[v] = int32(v % 4)
		}
		specs := []objective.Spec{
			{}, {Kind: objective.Total}, {Kind: objective.Norm, P: 2}, {Kind: objective.TopK, K: 5},
		}
		opts := Options{Objective: specs[seed/2], Side: bicluster.Both}
		plantedValue := stated(t, g, opts).Value(planted)
		result := checked(t, seed, g, opts, math.Nextafter(plantedValue, math.Inf(1)))
		if !g.Dense() || !slices.Equal(result.Labels, planted) {
			t.Errorf("seed %d: got %v, and the planted clusters have %v", seed, result.Value, plantedValue)
		}
	}
}
