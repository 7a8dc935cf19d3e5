package minimax

import (
	"math"
	"slices"
	"testing"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/exact"
	"github.com/localcc/localcc/internal/exact/enumeration"
	"github.com/localcc/localcc/objective"
)

func TestTreesDecideExactly(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(8000)) {
		stated, feasible := brute.Decision(rng, seed%2 == 0)
		g := stated.Graph
		capped := objective.Objective{Caps: stated.Objective.Caps}
		labels := stated.Problem().Finest()
		f := NewFeasibilitySolver(stated.Problem(), 2, plentyOfBytes)
		f.SetCaps(capped.Caps)
		i := seed / 2 % 2
		for !f.Refuted() && capped.Over(g.Errors(labels)) != nil {
			f.StartTrees(g.Errors(labels))
			if f.trees[i] == nil {
				i = mainTree
			}
			f.Advance(i, brute.Plenty())
			if f.Satisfied(i) {
				labels = f.Splice(labels, f.Take(i))
			} else if !f.Refuted() {
				t.Fatalf("seed %d: undecided", seed)
			}
		}
		if f.Refuted() == feasible || !stated.Allows(labels) {
			t.Fatalf("seed %d: refuted is %v, with labels %v", seed, f.Refuted(), labels)
		}
	}
}

// Past the reach of brute force, a clustering's own errors are caps that are known to be feasible.
// Short budgets exercise every way to resume.
func TestTreesNeverRefuteAKnownClustering(t *testing.T) {
	satisfied := 0
	for seed, rng := range brute.Seeded(brute.Count(300)) {
		g := brute.Any(rng, 15+rng.IntN(25))
		if seed%2 == 0 {
			g = brute.Unit(rng, graph.Square(g.N()))
		}
		clusters := 1 + rng.IntN(4)
		labels := make([]int32, g.N())
		for v := range labels {
			labels[v] = int32(v % clusters)
		}
		p := brute.Constrained(rng, g, objective.Spec{}).Problem()
		p.Rules.Repair(labels)
		caps := g.Errors(labels)
		f := NewFeasibilitySolver(p, 2, plentyOfBytes)
		f.SetCaps(caps)
		f.Quick(caps, brute.Plenty())
		f.StartTrees(caps)
		s := firstStrategy(0).varied([]int32{0}, rng)
		s.assignedFirst = seed % 5
		tree := f.newTree(s)
		for range 30 {
			tree.advance(effort.New(t.Context(), 3e5))
		}
		if f.Refuted() || tree.verdict == exact.Refuted {
			t.Fatalf("seed %d was refuted", seed)
		}
		if tree.verdict == exact.Satisfied {
			satisfied++
		}
	}
	if satisfied < brute.Count(300)/3 {
		t.Errorf("only %d were decided", satisfied)
	}
}

// Budgets of a few nodes make the trees hand over branchings all the time.
func TestTreesThatShareTheirNodesDecideExactly(t *testing.T) {
	const trees = 4
	helped := 0
	for seed, rng := range brute.Seeded(brute.Count(400)) {
		p := brute.Plain(brute.Unit(rng, graph.Square(11+rng.IntN(3)))).Problem()
		optimum, _ := new(enumeration.Solver).Solve(p, p.Finest(), math.Inf(-1), brute.Plenty())
		errs := p.Graph.Errors(p.Finest())
		f := NewFeasibilitySolver(p, trees, plentyOfBytes)
		for level := max(0, optimum-2); level <= optimum && level < slices.Max(errs); level++ {
			f.SetCaps(slices.Repeat([]float64{level}, p.N()))
			f.selection.best.assignedFirst = brute.Pick(rng, 1, 3)
			satisfied := false
			for !f.Refuted() && !satisfied {
				f.finishedWork = workBeforeHelpers
				f.StartTrees(errs)
				for i := range trees {
					f.Advance(i, effort.New(t.Context(), 1+rng.Int64N(5000)))
					satisfied = satisfied || f.Satisfied(i)
				}
			}
			if f.trees[restartingTree+1] != nil {
				helped++
			}
			connected := len(f.components.Members(0)) == p.N()
			if connected && f.Refuted() != (level < optimum) {
				t.Fatalf("seed %d: refuted is %v at %v, and the optimum is %v", seed, f.Refuted(), level, optimum)
			}
		}
	}
	if helped < brute.Count(400)/4 {
		t.Errorf("only %d decisions had a helper", helped)
	}
}

func TestLubySequence(t *testing.T) {
	for i, want := range []int64{1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8, 1} {
		if got := luby(uint(i + 1)); got != want {
			t.Errorf("term %d is %d, want %d", i+1, got, want)
		}
	}
}
