package engine

import (
	"context"
	"math"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
)

func TestTheFastEffortAgainstBruteForce(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(400)) {
		g, opts := draw(rng, 1+rng.IntN(8))
		opts.Effort = Fast
		opts.debug.Magnify = brute.Pick[int64](rng, 0, 20, 1e6)
		if seed%4 > 0 {
			opts = withoutEnumeration(opts)
		}
		in := stated(t, g, opts)
		optimum := in.Optimum()
		check(t, seed, in, cluster(t, seed, g, audited(t, seed, opts, optimum)), optimum)
	}
}

func TestMinimaxOnAFragmentedGraphAgainstBruteForce(t *testing.T) {
	splits := 0
	for seed, rng := range brute.Seeded(brute.Count(200)) {
		g, opts := draw(rng, 8)
		for 2*g.Components(nil).LargestSize() > g.N() {
			g, opts = draw(rng, 8)
		}
		opts.Objective = objective.Spec{}
		opts.Effort = brute.Pick(rng, Standard, Fast)
		opts.debug.Magnify = 1e6
		opts = withoutEnumeration(opts)
		result := checked(t, seed, g, opts, stated(t, g, opts).Optimum())
		fromSplit := func(s portfolio.Stat) bool { return s.Subsolver == "fast split" }
		if slices.ContainsFunc(result.Stats, fromSplit) {
			splits++
		}
	}
	if splits == 0 {
		t.Error("no graph was split")
	}
}

var threeObjectives = []objective.Spec{{}, {Kind: objective.Total}, {Kind: objective.Norm, P: 2}}

func TestATimeLimitIsNoWorseThanTheFastEffortWhichItDoesNotProlong(t *testing.T) {
	g := brute.Planted(12, 12, 400)
	for _, spec := range threeObjectives {
		opts := Options{Objective: spec, Effort: Fast}
		fast := cluster(t, 0, g, opts)
		opts.TimeLimit = time.Hour
		if limited := cluster(t, 0, g, opts); !slices.Equal(limited.Labels, fast.Labels) {
			t.Errorf("%v: a time limit changed the fast effort", spec)
		}

		// A timed call passes through the fast value before it goes on.
		ctx, cancel := context.WithCancel(t.Context())
		watch := func(p Progress) {
			if p.Value == fast.Value {
				cancel()
			}
		}
		timed, _ := Cluster(ctx, g, Options{Objective: spec, TimeLimit: time.Minute, Progress: watch})
		if timed.Value > fast.Value || ctx.Err() == nil {
			t.Errorf("%v: got %v, and the fast effort %v", spec, timed.Value, fast.Value)
		}
		cancel()
	}
}

// withHubs has heavy pairs from two hubs to most other vertices, so that one cluster beats a low total.
func withHubs(n int) *graph.Graph {
	return brute.Build(graph.Square(n), 1, func(u, v int) float64 {
		if min(u, v) < 2 && (u+v)%10 < 7 {
			return float64(1 + u*v%7 + (u+v)*37%92)
		}
		return 0
	})
}

func TestTheFastEffortRelievesAHubUnderAnyObjective(t *testing.T) {
	g := star(200)
	for _, spec := range []objective.Spec{{Kind: objective.TopK, K: 2}, {Kind: objective.Norm, P: 8}} {
		minimax := cluster(t, 0, g, Options{Effort: Fast})
		opts := Options{Objective: spec, Effort: Fast}
		most := stated(t, g, opts).Objective.Value(minimax.Errors)
		if r := cluster(t, 0, g, opts); !brute.AtMost(r.Value, most) || r.LowerBound < minimax.LowerBound {
			t.Errorf("%v: got %v over %v, and minimax has %v", spec, r.Value, r.LowerBound, most)
		}
	}
}

func TestNoTimeLimitGivesWorseThanOneClusterOrSingletons(t *testing.T) {
	for seed, rng := range brute.Seeded(4) {
		g := withHubs(300)
		if seed%2 == 1 {
			g, _ = brute.Union(rng, g, withHubs(200), star(5))
		}
		extremes := [][]float64{g.Errors(g.Components(nil).Of), g.Errors(graph.Singletons(g.N()))}
		for _, spec := range append(threeObjectives, objective.Spec{Kind: objective.TopK, K: 2}) {
			opts := Options{Objective: spec, TimeLimit: brute.Pick(rng, 1, time.Millisecond), Effort: Effort(seed / 2)}
			o := stated(t, g, opts).Objective
			least := math.Min(o.Value(extremes[0]), o.Value(extremes[1]))
			if r := cluster(t, seed, g, opts); !brute.AtMost(r.Value, least) {
				t.Errorf("seed %d, %v: got %v, above %v", seed, spec, r.Value, least)
			}
		}
	}
}

func TestThreadsDoNotChangeTheResultOnALargeGraph(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	g := brute.Planted(brute.Count(1200), 15, 20_000)
	for _, spec := range threeObjectives {
		var labels [2][]int32
		for i, workers := range []int{1, 8} {
			opts := Options{Objective: spec, Effort: Fast, Workers: workers}
			found, err := Communities(t.Context(), g, CommunityOptions{}, opts)
			if err != nil {
				t.Fatal(err)
			}
			labels[i] = slices.Concat(found.Labels, cluster(t, 0, g, opts).Labels)
		}
		if !slices.Equal(labels[0], labels[1]) {
			t.Errorf("%v: the labels differ", spec)
		}
	}
}
