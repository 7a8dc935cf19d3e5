package presolve

import (
	"math/rand/v2"
	"testing"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/objective"
)

// drawGraph favours sparse graphs with ties, where the rules apply and can get in each other's way.
func drawGraph(rng *rand.Rand) *graph.Graph {
	n := 2 + rng.IntN(7)
	density := 0.2 + 0.5*rng.Float64()
	switch rng.IntN(6) {
	case 0:
		return brute.Unit(rng, graph.Square(n))
	case 1:
		return brute.Wide(rng, n)
	case 2:
		return brute.Billions(rng, n)
	case 3:
		return brute.Any(rng, n)
	}
	scale := brute.Pick(rng, 1, 0.1)
	return brute.Build(graph.Square(n), 0, func(int, int) float64 {
		if rng.Float64() > density {
			return 0
		}
		return scale * brute.Pick(rng, 1.0, 1, 1, 2, 3, -1, -1, -2)
	})
}

// checkKernel checks that the kernel has the optimum of the whole, and that each optimal clustering lifts to one.
func checkKernel(t *testing.T, name string, seed int, in brute.Instance, k Kernel) {
	t.Helper()
	inner := brute.Instance{Graph: k.Graph, Objective: k.Objective}
	optimum, want := inner.Optimum(), in.Optimum()
	if k.LiftBound(optimum) > want || !brute.AtMost(want, k.Offset+optimum) {
		t.Fatalf("%s, seed %d: the kernel's optimum is %v + %v, want %v", name, seed, k.Offset, optimum, want)
	}
	for labels := range inner.Clusterings {
		if inner.Value(labels) > optimum {
			continue
		}
		if whole := k.Lift(labels); !in.Allows(whole) || !brute.AtMost(in.Value(whole), want) {
			t.Fatalf("%s, seed %d: %v lifts to %v, which is forbidden or above %v", name, seed, labels, whole, want)
		}
	}
}

func TestEachRuleKeepsAnOptimum(t *testing.T) {
	for name, rule := range map[string]func(*reduction, *rand.Rand){
		"dominant": func(r *reduction, _ *rand.Rand) { r.mergeDominant() },
		"similar":  func(r *reduction, _ *rand.Rand) { r.mergeSimilar() },
		"connected": func(r *reduction, rng *rand.Rand) {
			r.mergeConnected(r.g.Components(brute.Labels(rng, r.g.N())))
		},
	} {
		count := brute.Count(2500)
		merged := 0
		for seed, rng := range brute.Seeded(count) {
			in := brute.Total(drawGraph(rng))
			p := in.Problem()
			if !Reducible(p) || !p.Plain() {
				continue
			}
			r := newReduction(p.Graph, brute.Plenty())
			rule(r, rng)
			if cells := r.sets.Partition(); cells.Len() < p.N() {
				merged++
				checkKernel(t, name, seed, in, Kernel{p.Contract(cells, r.regions)})
			}
		}
		if merged < count/10 {
			t.Errorf("%s merged in only %d of %d", name, merged, count)
		}
	}
}

func TestAllRoundsKeepAnOptimumWithWeightsAndBlocks(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(3000)) {
		g := drawGraph(rng)
		total := objective.New(objective.Spec{Kind: objective.Total}, brute.Weights(rng, g.N()))
		in := brute.Instance{Graph: g, Objective: total}
		if p := in.Problem(); Reducible(p) {
			labels := brute.Labels(rng, g.N())
			k, _ := Reduce(p, labels, effort.New(t.Context(), brute.Pick[int64](rng, 1e9, 1e9, 1000)))
			checkKernel(t, "all", seed, in, k)
		}
	}
}

func TestATreeAndTwinsVanish(t *testing.T) {
	unitIf := func(listed bool) float64 {
		if listed {
			return 1
		}
		return 0
	}
	tree := brute.Build(graph.Square(63), 0, func(u, v int) float64 { return unitIf(u == (v-1)/2) })
	twins := brute.Build(graph.Square(30), 1, func(u, v int) float64 { return unitIf(v/10-u/10 <= 1) })
	for want, g := range map[int]*graph.Graph{1: tree, 3: twins} {
		p := brute.Total(g).Problem()
		k, _ := Reduce(p, p.Finest(), brute.Plenty())
		if k.N() > want {
			t.Errorf("%d vertices are left, want at most %d", k.N(), want)
		}
	}
}
