package bound

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/objective"
)

func plenty() *effort.Budget { return effort.New(context.Background(), 1e11) }

// decision returns a graph, caps near the edge of feasibility, and whether they can be met.
func decision(rng *rand.Rand, unit bool) (*graph.Graph, []float64, bool) {
	n := 2 + rng.IntN(8)
	g := brute.Any(rng, n)
	if unit {
		g = brute.Unit(rng, graph.Square(n))
	} else if rng.IntN(3) == 0 {
		g = brute.Wide(rng, n)
	}
	o := objective.New(objective.Spec{}, brute.Weights(rng, n))
	level := brute.Optimum(g, o) * brute.Pick(rng, 1, 1, justBelow, justBelow, 0.8, 0.5)
	o.Caps, _ = NewLadder(g, o, 0).capsAt(level)
	return g, o.Caps, !math.IsInf(brute.Optimum(g, o), 1)
}

func TestEachRuleRefutesOnlyTheInfeasible(t *testing.T) {
	for name, rule := range map[string]func(*graph.Graph, []float64, *effort.Budget) bool{
		"pairs": func(g *graph.Graph, caps []float64, budget *effort.Budget) bool {
			return newPairRules(g).refute(caps, graph.Singletons(g.N()), budget)
		},
		"peeling": func(g *graph.Graph, caps []float64, budget *effort.Budget) bool {
			p := newPeeler(g)
			return slices.ContainsFunc(graph.Singletons(g.N()), func(hub int32) bool { return p.refute(caps, hub, budget) })
		},
		"one LP": func(g *graph.Graph, caps []float64, budget *effort.Budget) bool {
			tree := newTree(g, caps, 0, policy{}, 1e9)
			return tree.verdict == Refuted || !tree.solve(budget)
		},
	} {
		refuted, count := 0, brute.Count(3000)
		for seed, rng := range brute.Seeded(count) {
			g, caps, feasible := decision(rng, name == "peeling" || seed%2 == 0)
			for _, budget := range []*effort.Budget{plenty(), effort.New(t.Context(), rng.Int64N(2000))} {
				if rule(g, caps, budget) {
					if refuted++; feasible {
						t.Fatalf("%s refuted the feasible seed %d", name, seed)
					}
				}
			}
		}
		if refuted < count/300 {
			t.Errorf("%s refuted only %d of %d", name, refuted, count)
		}
	}
}

// A variable that is fixed by its cost must have that value in every solution.
func TestFixingByCostKeepsEverySolution(t *testing.T) {
	fixed := 0
	for seed, rng := range brute.Seeded(brute.Count(3000)) {
		g, caps, feasible := decision(rng, true)
		tree := newTree(g, caps, 0, policy{}, 1e9)
		if !feasible || !tree.solve(plenty()) {
			continue
		}
		tree.fixByCost()
		for u, status := range tree.clusters[0].status[1:] {
			opposite := []graph.Pair{{0, int32(u + 1)}}
			other, _ := g.WithLinks(opposite, nil)
			if status == in {
				other, _ = g.WithLinks(nil, opposite)
			} else if status != out {
				continue
			}
			if fixed++; !math.IsInf(brute.Optimum(other, &objective.Objective{Weights: make([]float64, g.N()), Caps: caps}), 1) {
				t.Fatalf("seed %d: vertex %d was fixed wrongly", seed, u+1)
			}
		}
	}
	if fixed == 0 {
		t.Error("nothing was fixed")
	}
}

func TestTreesDecideExactly(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(8000)) {
		g, caps, feasible := decision(rng, seed%2 == 0)
		p, labels, racer := NewProver(g, 1e9), graph.Singletons(g.N()), seed/2%Trees
		g.Links().Enforce(labels)
		p.Pose(caps)
		for o := (objective.Objective{Caps: caps}); !p.Refuted() && o.Over(g.Errors(labels)) != nil; {
			if p.Plant(g.Errors(labels)); p.trees[racer] == nil {
				racer = 0
			}
			if p.Advance(racer, plenty()); p.Satisfied(racer) {
				labels = p.Graft(labels, p.Take(racer))
			} else if !p.Refuted() {
				t.Fatalf("seed %d: undecided", seed)
			}
		}
		if p.Refuted() == feasible || !brute.Linked(g, labels) {
			t.Fatalf("seed %d: refuted is %v, with labels %v", seed, p.Refuted(), labels)
		}
	}
}

// Past the reach of brute force, a clustering's own errors are caps that are
// known to be feasible. Short trials and budgets exercise every way to resume.
func TestTreesNeverRefuteAKnownClustering(t *testing.T) {
	satisfied := 0
	for seed, rng := range brute.Seeded(brute.Count(300)) {
		g := brute.Any(rng, 15+rng.IntN(25))
		if seed%2 == 0 {
			g = brute.Unit(rng, graph.Square(g.N()))
		}
		labels, k := make([]int32, g.N()), 1+rng.IntN(4)
		for v := range labels {
			labels[v] = int32(v % k)
		}
		g.Links().Enforce(labels)
		p := NewProver(g, 1e9)
		p.Pose(g.Errors(labels))
		p.Quick(p.caps, plenty())
		tree := newTree(g, p.caps, 0, policy{needy: p.needyNear(0), lead: seed % 5, patience: seed % 7}, 1e9)
		for range 30 {
			tree.advance(effort.New(t.Context(), 3e5))
		}
		if p.Refuted() || tree.verdict == Refuted {
			t.Fatalf("seed %d was refuted", seed)
		}
		if tree.verdict == Satisfied {
			satisfied++
		}
	}
	if satisfied < brute.Count(300)/3 {
		t.Errorf("only %d were decided", satisfied)
	}
}

func TestExhaustiveFindsTheOptimum(t *testing.T) {
	var x Exhaustive
	for seed, rng := range brute.Seeded(brute.Count(2000)) {
		g := brute.Any(rng, 1+rng.IntN(8))
		o, labels := objective.New(brute.Spec(rng), brute.Weights(rng, g.N())), graph.Singletons(g.N())
		if seed%3 == 0 {
			o.Caps = slices.Repeat([]float64{float64(rng.IntN(5))}, g.N())
		}
		g.Links().Enforce(labels)
		value, done := x.Solve(g, o, graph.Singletons(g.N()), labels, math.Inf(-1), plenty())
		want := brute.Optimum(g, o)
		if !done || !brute.AtMost(value, want) || !brute.AtMost(want, value) || !brute.Linked(g, labels) ||
			want < math.Inf(1) && !brute.AtMost(o.Value(g.Errors(labels)), want) {
			t.Fatalf("seed %d: got %v, want %v", seed, value, want)
		}
	}
}

func TestPackingIsBelowTheOptimumAndNotFar(t *testing.T) {
	var bounds, optima []float64
	for seed, rng := range brute.Seeded(brute.Count(3000)) {
		g := brute.Any(rng, 1+rng.IntN(9))
		if seed%2 == 0 {
			g = brute.Unit(rng, brute.Shape(rng, g.N(), seed%4 == 0))
		}
		o := objective.New(objective.Spec{Kind: objective.Total}, brute.Weights(rng, g.N()))
		bounds, optima = append(bounds, Packing(g, o.Weights, plenty())), append(optima, brute.Optimum(g, o))
		if bounds[seed] > optima[seed] {
			t.Fatalf("seed %d: bound %v, optimum %v", seed, bounds[seed], optima[seed])
		}
	}
	if share := floats.Sum(bounds) / floats.Sum(optima); share < 0.6 {
		t.Errorf("the bounds reach only %v of the optima", share)
	}
}
