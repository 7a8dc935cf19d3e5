package branchcut

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/bound/cuts"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
)

// draw returns an instance of a sum, and a poor clustering within its constraints and caps.
func draw(rng *rand.Rand, g *graph.Graph, spec func(*rand.Rand) objective.Spec) (brute.Instance, []int32) {
	in := brute.Plain(g)
	for in.Objective.Kind == objective.Minimax {
		in = brute.Constrained(rng, g, spec(rng))
	}
	start := brute.Labels(rng, g.N())
	in.Problem().Rules.Repair(start)
	if rng.IntN(3) == 0 {
		in.Objective.Caps = g.Errors(start)
		for v := range start {
			in.Objective.Caps[v] *= brute.Pick(rng, 1, 1, 1.5, 100)
		}
	}
	return in, start
}

// outcome is how a tree ended.
type outcome struct {
	proven, branched bool
	gap              float64
}

// solve advances a tree to its end in small steps, and checks it after each.
func solve(t *testing.T, seed int, in brute.Instance, start []int32, bytes float64) outcome {
	t.Helper()
	p, optimum := in.Problem(), in.Optimum()
	tree := New(cuts.NewModel(p), p.Evaluate(start), nil, 0, bytes)
	defer tree.Close()
	branched := false
	for steps := 0; !tree.Done(); steps++ {
		tree.Advance(effort.New(t.Context(), 1))
		if !brute.AtMost(tree.Bound(), optimum) || steps > 1e5 {
			t.Fatalf("seed %d: after %d steps the bound is %v, and the optimum %v", seed, steps, tree.Bound(), optimum)
		}
		branched = branched || len(tree.open) > 0
	}
	if labels := tree.Best.Labels; !in.Allows(labels) || in.Objective.Over(brute.Errors(in.Graph, labels)) != nil {
		t.Fatalf("seed %d: %v is not allowed", seed, labels)
	}
	proven := p.Meets(tree.Value, tree.Bound())
	if proven && problem.Gap(tree.Value, optimum) > 2*problem.OptimalGap {
		t.Fatalf("seed %d: %v is proven, but the optimum is %v", seed, tree.Value, optimum)
	}
	return outcome{proven: proven, branched: branched, gap: problem.Gap(tree.Value, tree.Bound())}
}

func TestEveryObjectiveAgainstBruteForce(t *testing.T) {
	var unproven []int
	branching, count := 0, brute.Count(1500)
	for seed, rng := range brute.Seeded(count) {
		g := brute.Any(rng, 2+rng.IntN(8))
		if g.Links() == nil && rng.IntN(6) == 0 {
			g = g.Cut(graph.Singletons(g.N() - 1))
		}
		in, start := draw(rng, g, brute.Spec)
		got := solve(t, seed, in, start, brute.Pick(rng, 0, 1e9))
		// The tangents of a very steep norm are past CLP's precision,
		// and a cap's multiplier can be so large that its margin shows.
		if !got.proven && in.Objective.P < 100 && (in.Objective.Caps == nil || got.gap > 1e-6) {
			unproven = append(unproven, seed)
		}
		if got.branched {
			branching++
		}
	}
	if len(unproven) > 0 || branching < count/20 {
		t.Errorf("the seeds %v are not proven, and %d trees branched", unproven, branching)
	}
}

func TestLargerTreesAgainstSubsets(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(60)) {
		density := brute.Pick(rng, 0.25, 1)
		g := brute.Build(brute.Shape(rng, 13, seed%4 == 0), 0, func(int, int) float64 {
			weight := math.Round(3 * rng.NormFloat64())
			if rng.Float64() < density {
				return weight
			}
			return 0
		})
		in, start := draw(rng, g, brute.Separable)
		if !solve(t, seed, in, start, 1e9).proven {
			t.Errorf("seed %d is not proven", seed)
		}
	}
}

func TestWeightsOfAnyRangeGiveNoFalseClaim(t *testing.T) {
	proofs := 0
	for seed, rng := range brute.Seeded(brute.Count(600)) {
		g := brute.Pick(rng, brute.Wide, brute.Billions)(rng, 2+rng.IntN(7))
		in, start := draw(rng, g, func(rng *rand.Rand) objective.Spec {
			return brute.Pick(rng, brute.Separable(rng), objective.Spec{Kind: objective.TopK, K: 2})
		})
		if slices.Max(in.Objective.Weights)*g.TotalWeight() > 1e300 {
			continue
		}
		if solve(t, seed, in, start, 1e9).proven {
			proofs++
		}
	}
	if proofs < brute.Count(600)/2 {
		t.Errorf("only %d were proven", proofs)
	}
}
