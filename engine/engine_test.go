package engine

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/localcc/localcc/bicluster"
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/plan"
	"github.com/localcc/localcc/objective"
)

func TestEveryMethodAgainstBruteForce(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(4000)) {
		g, opts := draw(rng, rng.IntN(9))
		if opts.MaxError == nil && opts.Tolerances == nil {
			opts.Method = brute.Pick(rng, Auto, Auto, Auto, Auto, Pivot, LP)
		}
		result := checked(t, seed, g, opts, stated(t, g, opts).Optimum())
		if opts.Method == Auto {
			requireSolved(t, seed, result)
		}
	}
}

func TestEveryPathAndSwitchAgainstBruteForce(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(600)) {
		g, opts := draw(rng, 2+rng.IntN(7))
		optimum := stated(t, g, opts).Optimum()
		if seed%2 == 0 {
			g, opts, optimum = drawUnion(t, rng, 2+rng.IntN(3), 3, 8)
		}
		opts.debug = drawDebug(rng)
		opts.TimeLimit = brute.Pick(rng, 0, 0, time.Duration(1+rng.IntN(5_000_000)))
		checked(t, seed, g, opts, optimum)
	}
}

func TestThePortfolioAgainstBruteForce(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(3000)) {
		g, opts := draw(rng, 2+rng.IntN(8))
		if seed%5 > 0 {
			opts.Objective = objective.Spec{}
		}
		opts.TimeLimit, opts.Workers = time.Hour, 1
		requireSolved(t, seed, checked(t, seed, g, withoutEnumeration(opts), stated(t, g, opts).Optimum()))
	}
}

func TestPastTheSizeThatIsEnumeratedFirst(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(120)) {
		g, opts := draw(rng, 15+rng.IntN(2))
		opts.Objective = brute.Separable(rng)
		checked(t, seed, g, opts, stated(t, g, opts).Optimum())
	}
}

func TestWeightsOfAnyRangeGiveNoFalseClaim(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(200)) {
		g, opts := brute.Wide(rng, 2+rng.IntN(7)), Options{Objective: brute.Spec(rng), Workers: 1}
		if opts.Objective.Kind == objective.Convex { // its squares would overflow
			opts.Objective = objective.Spec{}
		}
		opts.Method = brute.Pick(rng, Auto, Auto, LP)
		opts.Groups, opts.MaxSize = brute.Limits(rng, g)
		optimum := stated(t, g, opts).Optimum()
		checked(t, seed, g, opts, optimum)
		opts.Method = Auto
		checked(t, seed, g, withoutEnumeration(opts), optimum)
	}
}

func TestIntegerWeightsAreSolvedExactly(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(150)) {
		g := brute.Billions(rng, 6+rng.IntN(4))
		opts := Options{Side: bicluster.Both, Workers: 1, TimeLimit: time.Hour}
		specs := []objective.Spec{{}, {}, {Kind: objective.Total}, {Kind: objective.TopK, K: 2}}
		opts.Objective = brute.Pick(rng, specs...)
		optimum := stated(t, g, opts).Optimum()
		result := checked(t, seed, g, withoutEnumeration(opts), optimum)
		if !result.Optimal || result.Value != optimum || result.LowerBound != optimum {
			t.Fatalf("seed %d: %.0f with bound %.0f, and not %.0f", seed, result.Value, result.LowerBound, optimum)
		}
	}
}

func TestThreadsDoNotChangeTheResultAndInitIsNeverBeaten(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(8)) {
		g, opts := draw(rng, 16+rng.IntN(8))
		opts.Workers = 1
		one, _ := Cluster(t.Context(), g, opts)
		opts.Workers = 2
		two, _ := Cluster(t.Context(), g, opts)
		if !slices.Equal(one.Labels, two.Labels) || one.LowerBound != two.LowerBound {
			t.Fatalf("seed %d: %+v and %+v differ", seed, one, two)
		}
		opts.Init, opts.TimeLimit = one.Labels, brute.Pick(rng, 1, time.Millisecond)
		again, _ := Cluster(t.Context(), g, opts)
		if one.Feasibility == Feasible && (again.Value > one.Value || again.Feasibility != Feasible) {
			t.Fatalf("seed %d: started at %v and ended at %v", seed, one.Value, again.Value)
		}
	}
}

func TestCancellingAtAnyMomentLeavesAValidResultAndNoGoroutine(t *testing.T) {
	before := runtime.NumGoroutine()
	for seed, rng := range brute.Seeded(brute.Count(150)) {
		g, opts, optimum := drawUnion(t, rng, 4, 9, 13)
		if opts.MaxError == nil && seed%2 == 0 {
			opts.Method, opts.Tol = LP, new(0.0)
		}
		opts.TimeLimit = time.Hour
		ctx, cancel := context.WithTimeout(t.Context(), time.Duration(rng.ExpFloat64()*rng.Float64()*3e6))
		result, err := Cluster(ctx, g, audited(t, seed, opts, optimum))
		cancel()
		if err != nil && !errors.Is(err, context.DeadlineExceeded) {
			t.Fatalf("seed %d: %v", seed, err)
		}
		check(t, seed, stated(t, g, opts), result, optimum)
	}
	// Larger graphs are cancelled in the middle of every subsolver. A longer run's value is above their optimum.
	for seed, rng := range brute.Seeded(brute.Count(40)) {
		g, opts := draw(rng, 30+rng.IntN(30))
		opts.TimeLimit = 100 * time.Millisecond
		longer := cluster(t, seed, g, opts)
		if longer.Feasibility != Feasible {
			longer.Value = math.Inf(1)
		}
		for range 3 {
			ctx, cancel := context.WithTimeout(t.Context(), time.Duration(rng.ExpFloat64()*rng.Float64()*2e7))
			result, err := Cluster(ctx, g, opts)
			cancel()
			if err != nil && !errors.Is(err, context.DeadlineExceeded) {
				t.Fatalf("seed %d: %v", seed, err)
			}
			check(t, seed, stated(t, g, opts), result, longer.Value)
		}
	}
	for wait := 0; runtime.NumGoroutine() > before; wait++ {
		time.Sleep(10 * time.Millisecond)
		if wait == 500 {
			t.Fatalf("%d goroutines are left", runtime.NumGoroutine()-before)
		}
	}
}

func TestInitMayLeaveVerticesOut(t *testing.T) {
	// Twenty cliques of 4. The labels cover half of the first, and the must-link joins 3 to it.
	g := brute.Build(graph.Square(80), 1, func(u, v int) float64 { return map[bool]float64{true: 1}[u/4 == v/4] })
	opts := Options{Init: slices.Repeat([]int32{NoLabel}, 80), MustLink: []graph.Pair{{0, 2}}}
	opts.Init[2], opts.Init[3] = -1, -1
	steps := cluster(t, 0, g, opts).History
	if first, second := steps[0], steps[1]; first.Value != 3 || second.Value != 0 || second.Subsolver != "init" {
		t.Errorf("got %+v", steps)
	}
}

func TestAContradictionNamesTheConstraintAndTheLinks(t *testing.T) {
	g, chain := star(5), []graph.Pair{{4, 5}, {0, 1}, {1, 2}}
	const sameGroup = "groups, which gives 0 and 2 the same label, contradicts must_link (0, 1), (1, 2);"
	for want, opts := range map[string]Options{
		sameGroup: {Groups: []int32{7, -1, 7, 7, -1, -1}},
		"max_size=2 contradicts must_link (0, 1), (1, 2);": {MaxSize: 2},
		"max_size must be at least 1, got -1":              {MaxSize: -1},
		"groups has 1 labels, but the graph has 6":         {Groups: []int32{0}},
	} {
		opts.MustLink = chain
		_, err := Cluster(t.Context(), g, opts)
		if !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAFailingObjectiveIsAnError(t *testing.T) {
	g := brute.Unit(rand.New(rand.NewPCG(1, 1)), graph.Square(20))
	for calls := range 8 {
		fail := func(errs, subgradient []float64) (float64, error) {
			calls--
			if calls < 0 {
				return 0, errors.New("no")
			}
			return brute.Quadratic(errs, subgradient)
		}
		_, err := Cluster(t.Context(), g, Options{Objective: objective.Spec{Kind: objective.Convex, Func: fail}})
		if !errors.Is(err, ErrCallback) {
			t.Errorf("got %v", err)
		}
	}
}

func TestABoundAboveTheValueIsWithdrawnAndNoProof(t *testing.T) {
	r, err := newRun(star(4), Options{}, time.Now())
	if err != nil {
		t.Fatal(err)
	}
	found := plan.NewOutcome(r.problem, graph.Singletons(5), 7)
	found.Optimal = true
	if result := r.finish(found); result.Value != 4 || result.LowerBound != 0 || result.Optimal {
		t.Errorf("got %+v", result)
	}
}

func TestEveryCallRefusesANilGraph(t *testing.T) {
	ctx, opts := t.Context(), Options{}
	last := func(results ...any) error { return results[len(results)-1].(error) }
	for i, err := range []error{
		last(Cluster(ctx, nil, opts)),
		last(Tradeoff(ctx, nil, 2, opts)),
		last(Relax(ctx, nil, opts)),
		last(Entities(ctx, nil, opts)),
		last(Communities(ctx, nil, CommunityOptions{}, opts)),
		last(Assess(nil, nil, opts)),
		last(Errors(nil, nil)),
		last(FractionalErrors(ctx, nil, nil)),
		last(Explain(nil, nil, 0)),
		last(Place(nil, nil)),
	} {
		if !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), "nil") {
			t.Errorf("call %d gave %v", i, err)
		}
	}
}

func TestTheEnvironmentSwitchesSubsolversOff(t *testing.T) {
	t.Setenv(withoutVariable, "enumeration, hub clusters")
	stats := cluster(t, 0, star(6), Options{}).Stats
	if hasRun(stats, "enumeration") || hasRun(stats, "hub clusters") || !hasRun(stats, "peak search") {
		t.Errorf("got %+v", stats)
	}
	t.Setenv(withoutVariable, "descent")
	_, err := Cluster(t.Context(), star(6), Options{})
	if !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), "backtracking") {
		t.Errorf("got %v", err)
	}
}

func hasRun(stats []Stat, subsolver string) bool {
	return slices.ContainsFunc(stats, func(s Stat) bool { return s.Subsolver == subsolver })
}
