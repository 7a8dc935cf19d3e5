package presolve

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
)

// drawGraph favours sparse graphs with ties, where the rules apply and can get in each other's way.
func drawGraph(rng *rand.Rand) *graph.Graph {
	n, density := 2+rng.IntN(7), 0.2+0.5*rng.Float64()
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

// best is the least value of the whole among the kernel's optimal clusterings, and that optimum with the offset.
func best(in brute.Instance, k Kernel) (lifted, optimum float64) {
	inner := brute.Instance{Graph: k.Graph, Objective: k.Objective}
	optimum, lifted = inner.Optimum(), math.Inf(-1)
	for labels := range inner.Clusterings {
		if whole := k.Lift(labels); inner.Value(labels) <= optimum {
			if lifted = max(lifted, in.Value(whole)); !in.Allows(whole) {
				return math.Inf(1), optimum
			}
		}
	}
	return lifted, optimum
}

func checkKernel(t *testing.T, name string, seed int, in brute.Instance, k Kernel) {
	t.Helper()
	want := in.Optimum()
	if lifted, optimum := best(in, k); !brute.AtMost(lifted, want) || k.LiftBound(optimum) > want || !brute.AtMost(want, k.Offset+optimum) {
		t.Fatalf("%s, seed %d: the kernel's optimum is %v + %v and lifts to %v, but the optimum is %v", name, seed, k.Offset, optimum, lifted, want)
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
		merged, count := 0, brute.Count(2500)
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
		in := brute.Instance{Graph: g, Objective: objective.New(objective.Spec{Kind: objective.Total}, brute.Weights(rng, g.N()))}
		if p := in.Problem(); Reducible(p) {
			k, _ := Reduce(p, brute.Labels(rng, g.N()), effort.New(t.Context(), brute.Pick[int64](rng, 1e9, 1e9, 1000)))
			checkKernel(t, "all", seed, in, k)
		}
	}
}

func TestATreeAndTwinsVanish(t *testing.T) {
	tree := brute.Build(graph.Square(63), 0, func(u, v int) float64 { return map[bool]float64{true: 1}[u == (v-1)/2] })
	twins := brute.Build(graph.Square(30), 1, func(u, v int) float64 { return map[bool]float64{true: 1}[v/10-u/10 <= 1] })
	for want, p := range map[int]*problem.Problem{1: brute.Total(tree).Problem(), 3: brute.Total(twins).Problem()} {
		if k, _ := Reduce(p, p.Finest(), brute.Plenty()); k.N() > want {
			t.Errorf("%d vertices are left, want at most %d", k.N(), want)
		}
	}
}
