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

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/bicluster"
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/subsolver"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// draw takes a problem from objective x weights x missing x sides x constraints x caps.
func draw(rng *rand.Rand, n int) (*graph.Graph, Options) {
	g := brute.Any(rng, n)
	if rng.IntN(3) == 0 {
		g = brute.Unit(rng, brute.Shape(rng, n, rng.IntN(3) == 0))
	}
	opts := Options{Objective: brute.Spec(rng), Side: bicluster.Side(rng.IntN(3)), Seed: rng.Uint64()}
	lo, hi := opts.Side.Span(g)
	opts.VertexWeights = brute.Weights(rng, hi-lo)
	opts.Groups, opts.MaxSize = brute.Limits(rng, g)
	switch rng.IntN(5) {
	case 0:
		opts.MaxError = new(float64(rng.IntN(5)))
	case 1:
		for range hi - lo {
			opts.Tolerances = append(opts.Tolerances, brute.Pick(rng, 0, 1, 2, 2.5, 3, 5, math.Inf(1), math.Inf(1)))
		}
	}
	return g, opts
}

// stated is the instance that the options ask for.
func stated(t *testing.T, g *graph.Graph, opts Options) brute.Instance {
	t.Helper()
	o, err := opts.objective(g)
	if err != nil {
		t.Fatal(err)
	}
	return brute.Instance{Graph: g, Objective: o, Groups: opts.Groups, MaxSize: opts.MaxSize}
}

// check holds a result to everything that it claims.
func check(t *testing.T, seed int, in brute.Instance, r *Result, optimum float64) {
	t.Helper()
	o, feasible := in.Objective, r.Feasibility == Feasible
	// Pivot's factor holds in expectation, a rounding's to within tol, and neither for a function like Quadratic.
	certain := r.Guarantee > 0 && o.Kind != objective.Convex && (r.Relaxation != nil || len(r.Stats) > 0)
	switch {
	case !floats.EqualApprox(r.Errors, brute.Errors(in.Graph, r.Labels), 1e-12) || r.Value != o.Value(r.Errors):
		t.Fatalf("seed %d: the errors or the value are not the labels'", seed)
	case !in.Allows(r.Labels):
		t.Fatalf("seed %d: a constraint is broken", seed)
	case feasible != (o.Over(r.Errors) == nil) || r.Feasibility == Infeasible && !math.IsInf(optimum, 1):
		t.Fatalf("seed %d: feasibility is %d, but the optimum is %v", seed, r.Feasibility, optimum)
	case !brute.AtMost(r.LowerBound, optimum):
		t.Fatalf("seed %d: the bound %v is above the optimum %v", seed, r.LowerBound, optimum)
	case r.Optimal && (!feasible || Gap(r.Value, optimum) > 2*OptimalGap):
		t.Fatalf("seed %d: %v is called optimal, but the optimum is %v", seed, r.Value, optimum)
	case certain && r.Value > 1.01*r.Guarantee*optimum:
		t.Fatalf("seed %d: %v is not within %v times %v", seed, r.Value, r.Guarantee, optimum)
	}
	for _, p := range r.History {
		if !brute.AtMost(p.LowerBound, optimum) {
			t.Fatalf("seed %d: reported the bound %v, above the optimum %v", seed, p.LowerBound, optimum)
		}
	}
}

func cluster(t *testing.T, seed int, g *graph.Graph, opts Options) *Result {
	t.Helper()
	result, err := Cluster(t.Context(), g, opts)
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	return result
}

// withoutEnumeration hands a tiny graph straight to the subsolvers for large ones.
func withoutEnumeration(t *testing.T, g *graph.Graph, opts Options) *Result {
	t.Helper()
	r, err := newRun(g, opts)
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := r.limit(t.Context())
	defer stop()
	return r.result(newComponents(r, r.descend(ctx)).solve(ctx))
}

func checkSolved(t *testing.T, seed int, in brute.Instance, r *Result, optimum float64) {
	t.Helper()
	if check(t, seed, in, r, optimum); !r.Optimal && r.Feasibility != Infeasible {
		t.Fatalf("seed %d: not solved: %+v", seed, r)
	}
}

func TestEveryMethodAgainstBruteForce(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(4000)) {
		g, opts := draw(rng, rng.IntN(9))
		if opts.MaxError == nil && opts.Tolerances == nil {
			opts.Method = brute.Pick(rng, Auto, Auto, Auto, Auto, Pivot, LP)
		}
		if in := stated(t, g, opts); opts.Method == Auto {
			checkSolved(t, seed, in, cluster(t, seed, g, opts), in.Optimum())
		} else {
			check(t, seed, in, cluster(t, seed, g, opts), in.Optimum())
		}
	}
}

func TestThePortfolioAgainstBruteForce(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(3000)) {
		g, opts := draw(rng, 2+rng.IntN(8))
		if seed%5 > 0 {
			opts.Objective = objective.Spec{}
		}
		opts.TimeLimit, opts.Workers = time.Hour, 1
		in := stated(t, g, opts)
		checkSolved(t, seed, in, withoutEnumeration(t, g, opts), in.Optimum())
	}
}

func TestPastTheSizeThatIsEnumeratedFirst(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(120)) {
		g, opts := draw(rng, 15+rng.IntN(2))
		opts.Objective = brute.Separable(rng)
		in := stated(t, g, opts)
		check(t, seed, in, cluster(t, seed, g, opts), in.Optimum())
	}
}

// The guarantee has to hold where the bound does not show it, so these stop before any search or bound.
func TestTheFactorThreeRepairsABadStart(t *testing.T) {
	repaired := 0
	for seed, rng := range brute.Seeded(brute.Count(300)) {
		in := brute.Plain(brute.Unit(rng, graph.Square(12)))
		p := in.Problem()
		plan := newPlan(portfolio.NewIncumbent(p, p.Evaluate(p.Finest())), subsolver.Settings{Workers: 1}, param.Standard)
		start, optimum, guaranteed := plan.Value, in.Optimum(), false
		if plan.once(t.Context(), nil, plan.FactorThree(&guaranteed)); !guaranteed || plan.Value > 3*optimum {
			t.Fatalf("seed %d: %v for the optimum %v, guaranteed %v", seed, plan.Value, optimum, guaranteed)
		}
		if start > 3*optimum {
			repaired++
		}
	}
	if repaired == 0 {
		t.Error("no start was bad enough")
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
		in := stated(t, g, opts)
		check(t, seed, in, cluster(t, seed, g, opts), in.Optimum())
		check(t, seed, in, withoutEnumeration(t, g, opts), in.Optimum())
	}
}

func TestIntegerWeightsAreSolvedExactly(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(150)) {
		g := brute.Billions(rng, 6+rng.IntN(4))
		opts := Options{Side: bicluster.Both, Workers: 1, TimeLimit: time.Hour}
		opts.Objective = brute.Pick(rng, objective.Spec{}, objective.Spec{}, objective.Spec{Kind: objective.Total}, objective.Spec{Kind: objective.TopK, K: 2})
		optimum := stated(t, g, opts).Optimum()
		if result := withoutEnumeration(t, g, opts); !result.Optimal || result.Value != optimum || result.LowerBound != optimum {
			t.Fatalf("seed %d: %.0f with bound %.0f, but the optimum is %.0f", seed, result.Value, result.LowerBound, optimum)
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
		if again, _ := Cluster(t.Context(), g, opts); one.Feasibility == Feasible && (again.Value > one.Value || again.Feasibility != Feasible) {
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
		result, err := Cluster(ctx, g, opts)
		if cancel(); err != nil && !errors.Is(err, context.DeadlineExceeded) {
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
			if cancel(); err != nil && !errors.Is(err, context.DeadlineExceeded) {
				t.Fatalf("seed %d: %v", seed, err)
			}
			check(t, seed, stated(t, g, opts), result, longer.Value)
		}
	}
	for wait := 0; runtime.NumGoroutine() > before; wait++ {
		if time.Sleep(10 * time.Millisecond); wait == 500 {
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
	for want, opts := range map[string]Options{
		"groups, which gives 0 and 2 the same label, contradicts must_link (0, 1), (1, 2);": {Groups: []int32{7, -1, 7, 7, -1, -1}},
		"max_size=2 contradicts must_link (0, 1), (1, 2);":                                  {MaxSize: 2},
		"max_size must be at least 1, got -1":                                               {MaxSize: -1},
		"groups has 1 labels, but the graph has 6":                                          {Groups: []int32{0}},
	} {
		opts.MustLink = chain
		if _, err := Cluster(t.Context(), g, opts); !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAFailingObjectiveIsAnError(t *testing.T) {
	g := brute.Unit(rand.New(rand.NewPCG(1, 1)), graph.Square(20))
	for calls := range 8 {
		fail := func(errs, subgradient []float64) (float64, error) {
			if calls--; calls < 0 {
				return 0, errors.New("no")
			}
			return brute.Quadratic(errs, subgradient)
		}
		if _, err := Cluster(t.Context(), g, Options{Objective: objective.Spec{Kind: objective.Convex, Func: fail}}); !errors.Is(err, ErrCallback) {
			t.Errorf("got %v", err)
		}
	}
}
