package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/brute"
)

// drawUnion returns a graph of some parts, each of a size in lo..hi, with options
// and the optimum that follows from those of the parts.
func drawUnion(t *testing.T, rng *rand.Rand, parts, lo, hi int) (*graph.Graph, Options, float64) {
	t.Helper()
	graphs, missing := make([]*graph.Graph, parts), brute.Pick(rng, 0, 0.5, 1, 1)
	for k := range graphs {
		// The parts' weights have different grains, so one's bound must not be rounded to another's.
		scale, density := brute.Pick(rng, 1, 1, 2, 0.75, 1.1), 0.3+0.5*rng.Float64()
		graphs[k] = brute.Build(graph.Square(lo+rng.IntN(hi-lo+1)), missing, func(int, int) float64 {
			if rng.Float64() > density {
				return 0
			}
			return scale * brute.Pick(rng, 1.0, 1, 1, 2*missing-1)
		})
	}
	g, vertices := brute.Union(rng, graphs...)
	opts := Options{Objective: brute.Separable(rng), VertexWeights: brute.Weights(rng, g.N()), Seed: rng.Uint64()}
	if rng.IntN(4) == 0 {
		opts.MaxError = new(float64(2 + rng.IntN(4)))
	}
	opts.Groups, opts.MaxSize = brute.Limits(rng, g)
	whole, optimum := stated(t, g, opts), 0.0
	for k, part := range graphs {
		in := brute.Instance{Graph: part, Objective: whole.Objective.Restrict(vertices[k], nil)}
		in.Groups, in.MaxSize = graph.Gather(opts.Groups, vertices[k]), opts.MaxSize
		if value := in.BySubsets(); math.IsInf(value, 1) || math.IsInf(optimum, 1) {
			optimum = math.Inf(1)
		} else {
			optimum = whole.Objective.Join(optimum, value)
		}
	}
	return g, opts, optimum
}

func TestComponentsAreStitchedIntoTheOptimum(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(300)) {
		g, opts, optimum := drawUnion(t, rng, 2+rng.IntN(8), 1, 9)
		requireSolved(t, seed, checked(t, seed, g, opts, optimum))
		checked(t, seed, g, withoutEnumeration(opts), optimum)
		opts.TimeLimit = time.Hour
		requireSolved(t, seed, checked(t, seed, g, withoutEnumeration(opts), optimum))
	}
}

func TestComponentsOfEverySizeWhateverTheThreads(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(20)) {
		g, opts, optimum := drawUnion(t, rng, 6, 12, 16)
		opts.Workers = 1
		one := checked(t, seed, g, opts, optimum)
		opts.Workers = 2
		two := cluster(t, seed, g, opts)
		if !slices.Equal(one.Labels, two.Labels) || one.LowerBound != two.LowerBound {
			t.Fatalf("seed %d: %+v and %+v differ", seed, one, two)
		}
	}
}

func TestAComponentOneAboveAnotherGetsItsOwnProof(t *testing.T) {
	// The star's optimum is 8e9, and the path's 1 less. Its own steps of 512 cannot tell those apart.
	star := brute.Build(graph.Square(17), 1e9, func(u, _ int) float64 { return 1e9 * float64(1-min(u, 1)) })
	path := brute.Build(graph.Square(3), 1e9, func(u, v int) float64 { return (8e9 - 1) * float64(2*((u+v)%2)-1) })
	g, _ := brute.Union(rand.New(rand.NewPCG(1, 1)), star, path)
	if result := cluster(t, 0, g, Options{TimeLimit: time.Minute}); result.LowerBound != 8e9 || !result.Optimal {
		t.Errorf("got %.0f with bound %.0f", result.Value, result.LowerBound)
	}
}

// hardWith returns a dense random graph that no run proves, beside another.
func hardWith(other *graph.Graph) (*graph.Graph, [][]int32) {
	rng := rand.New(rand.NewPCG(1, 1))
	hard := brute.Build(graph.Square(80), 1, func(int, int) float64 { return float64(rng.IntN(2)) })
	return brute.Union(rng, hard, other)
}

func star(leaves int) *graph.Graph {
	return brute.Build(graph.Square(leaves+1), 1, func(u, _ int) float64 { return float64(1 - min(u, 1)) })
}

func TestAnInfeasibleComponentEndsATimedRun(t *testing.T) {
	for _, leaves := range []int{2, 30} {
		// The second cap is slow under the race detector.
		for _, hardCap := range []float64{math.Inf(1), 31}[:brute.Count(2)] {
			g, vertices := hardWith(star(leaves))
			opts := Options{TimeLimit: time.Hour, Tolerances: slices.Repeat([]float64{hardCap}, g.N())}
			for _, v := range vertices[1] {
				opts.Tolerances[v] = 0
			}
			if result := cluster(t, leaves, g, opts); result.Feasibility != Infeasible {
				t.Errorf("%d leaves: feasibility is %d", leaves, result.Feasibility)
			}
		}
	}
}

func TestUnderMinimaxAComponentBelowTheBoundNeedsNoProof(t *testing.T) {
	g, _ := hardWith(star(200))
	result := cluster(t, 0, g, Options{TimeLimit: time.Hour})
	if result.Value != 100 || !result.Optimal {
		t.Errorf("got %v with bound %v", result.Value, result.LowerBound)
	}
}

func TestReportsAndStatsNameTheSubsolvers(t *testing.T) {
	g, opts, _ := drawUnion(t, rand.New(rand.NewPCG(2, 1)), 3, 15, 15)
	opts.MaxError = nil
	result := cluster(t, 0, g, opts)
	last := len(result.History) - 1
	for i, p := range result.History[:last] {
		gained := func(s Stat) bool { return s.Subsolver == p.Subsolver && s.Solutions+s.Bounds > 0 && s.Rounds > 0 }
		next := result.History[i+1]
		if !slices.ContainsFunc(result.Stats, gained) || !improves(p, next) {
			t.Errorf("%+v, then %+v, with %+v", p, next, result.Stats)
		}
	}
	if last < 2 {
		t.Errorf("got only %+v", result.History)
	}
}

func improves(before, after Progress) bool {
	return brute.AtMost(after.Value, before.Value) && brute.AtMost(before.LowerBound, after.LowerBound)
}
