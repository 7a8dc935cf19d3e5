package minimax

import (
	"math"
	"slices"
	"testing"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/exact"
	"github.com/localcc/localcc/internal/exact/backtracking"
	"github.com/localcc/localcc/internal/exact/enumeration"
	"github.com/localcc/localcc/internal/search/total"
	"github.com/localcc/localcc/objective"
)

func TestOneLPRefutesOnlyTheInfeasible(t *testing.T) {
	refuted, count := 0, brute.Count(3000)
	for seed, rng := range brute.Seeded(count) {
		stated, feasible := brute.Decision(rng, seed%2 == 0)
		for _, budget := range []*effort.Budget{brute.Plenty(), effort.New(t.Context(), rng.Int64N(2000))} {
			if tree := newTree(stated.Problem(), stated.Objective.Caps, firstStrategy(0), nil, 1e9); tree.verdict == exact.Refuted || !tree.solve(budget) {
				if refuted++; feasible {
					t.Fatalf("refuted the feasible seed %d", seed)
				}
			}
		}
	}
	if refuted < count/300 {
		t.Errorf("refuted only %d of %d", refuted, count)
	}
}

// A variable that is fixed by its cost must have that value in every solution.
func TestFixingByCostKeepsEverySolution(t *testing.T) {
	fixed := 0
	for seed, rng := range brute.Seeded(brute.Count(3000)) {
		stated, feasible := brute.Decision(rng, true)
		tree := newTree(stated.Problem(), stated.Objective.Caps, firstStrategy(0), nil, 1e9)
		if !feasible || !tree.solve(brute.Plenty()) {
			continue
		}
		tree.fixByCost()
		for u, status := range tree.clusters[0].status[1:] {
			if status == in && stated.Problem().Rules.Apart(0, int32(u+1)) {
				t.Fatalf("seed %d: vertex %d was let in", seed, u+1)
			}
			opposite, other := []graph.Pair{{0, int32(u + 1)}}, stated
			other.Graph, _ = stated.Graph.WithLinks(opposite, nil)
			if status == in {
				other.Graph, _ = stated.Graph.WithLinks(nil, opposite)
			} else if status != out {
				continue
			}
			if fixed++; !math.IsInf(other.Optimum(), 1) {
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
		stated, feasible := brute.Decision(rng, seed%2 == 0)
		g, caps := stated.Graph, stated.Objective.Caps
		p, labels, tree := NewFeasibilitySolver(stated.Problem(), 2, 1e9), stated.Problem().Finest(), seed/2%2
		p.SetTarget(caps)
		for o := (objective.Objective{Caps: caps}); !p.Refuted() && o.Over(g.Errors(labels)) != nil; {
			if p.StartTrees(g.Errors(labels)); p.trees[tree] == nil {
				tree = 0
			}
			if p.Advance(tree, brute.Plenty()); p.Satisfied(tree) {
				labels = p.Splice(labels, p.Take(tree))
			} else if !p.Refuted() {
				t.Fatalf("seed %d: undecided", seed)
			}
		}
		if p.Refuted() == feasible || !stated.Allows(labels) {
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
		problem := brute.Constrained(rng, g, objective.Spec{}).Problem()
		problem.Rules.Repair(labels)
		p := NewFeasibilitySolver(problem, 2, 1e9)
		p.SetTarget(g.Errors(labels))
		p.Quick(p.caps, brute.Plenty())
		p.StartTrees(p.caps)
		plan := firstStrategy(0).varied([]int32{0}, rng)
		plan.lead, plan.patience = seed%5, seed%7
		tree := newTree(problem, p.caps, plan, p.nonSingletonsNear(0, p.caps), 1e9)
		for range 30 {
			tree.advance(effort.New(t.Context(), 3e5))
		}
		if p.Refuted() || tree.verdict == exact.Refuted {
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

// With a clustering's own errors as caps, and only its side of each branching taken, no probe may rule it out.
func TestProbingKeepsAKnownClustering(t *testing.T) {
	decided := 0
	for seed, rng := range brute.Seeded(brute.Count(1500)) {
		g := brute.Any(rng, 10+rng.IntN(30))
		if seed%2 == 0 {
			g = brute.Planted(2+rng.IntN(3), 4+rng.IntN(8), rng.IntN(60))
		}
		p := brute.Constrained(rng, g, objective.Spec{}).Problem()
		labels := total.NewLocalMoving(p, slices.Repeat([]float64{1}, g.N()), uint64(seed), 0).Descend(p.Finest(), brute.Plenty())
		tree := newTree(p, p.Graph.Errors(labels), firstStrategy(0), nil, 1e9)
		sideOf := func(c *openCluster, u int32) status {
			if labels[u] == labels[c.members[0]] {
				return in
			}
			return out
		}
		for u := range int32(g.N()) {
			alive, before := tree.solve(brute.Plenty()), len(tree.trail)
			if alive {
				if tree.listCandidates(); len(tree.candidates.misplaced) > 0 {
					_, alive = tree.probeCandidates(brute.Plenty())
				}
			}
			for _, made := range tree.trail[before:] {
				if c := tree.clusters[made.cluster]; made.was == free {
					decided, alive = decided+1, alive && c.status[made.vertex] == sideOf(c, made.vertex)
				}
			}
			for j, c := range tree.clusters {
				alive = alive && tree.descend(column{int32(j), u}, sideOf(c, u))
			}
			if !alive || tree.clusterOf[u] == none && len(tree.clusters) < 4 && !tree.assign(u) {
				t.Fatalf("seed %d: the clustering was ruled out at vertex %d", seed, u)
			}
		}
	}
	if decided < brute.Count(1500) {
		t.Errorf("probes decided only %d variables", decided)
	}
}

// Budgets of a few nodes make the trees hand over branchings and change strategies all the time.
func TestTreesThatShareTheirNodesDecideExactly(t *testing.T) {
	donated := 0
	for seed, rng := range brute.Seeded(brute.Count(400)) {
		p := brute.Plain(brute.Unit(rng, graph.Square(11+rng.IntN(3)))).Problem()
		labels := p.Finest()
		optimum, _ := new(enumeration.Enumeration).Solve(p, labels, math.Inf(-1), brute.Plenty())
		f, errs := NewFeasibilitySolver(p, 4, 1e9), p.Graph.Errors(p.Finest())
		for level := max(0, optimum-2); level <= optimum && level < slices.Max(errs); level++ {
			f.SetTarget(slices.Repeat([]float64{level}, p.N()))
			f.winner.patience, f.lastWork = brute.Pick(rng, 2, 1000), f.lastWork+ChallengerWork
			for satisfied := false; !f.Refuted() && !satisfied; {
				f.finishedWork = SharedWork
				f.StartTrees(errs)
				for i := range 4 {
					f.Advance(i, effort.New(t.Context(), 1+rng.Int64N(5000)))
					satisfied = satisfied || f.Satisfied(i)
				}
			}
			if f.trees[2] != nil {
				donated++
			}
			if f.Refuted() != (level < optimum) && slices.Max(errs) > level && len(f.components.Members(0)) == p.N() {
				t.Fatalf("seed %d: refuted is %v at %v, and the optimum is %v", seed, f.Refuted(), level, optimum)
			}
		}
	}
	if donated < brute.Count(400)/4 {
		t.Errorf("only %d decisions had a helper", donated)
	}
}

func TestDecideAndBacktrackAgainstBruteForce(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(2000)) {
		stated, feasible := brute.Decision(rng, seed%2 == 0)
		p := stated.Problem()
		check := func(verdict exact.Verdict, labels []int32) {
			if verdict == exact.Undecided || (verdict == exact.Satisfied) != feasible || feasible && (!stated.Allows(labels) || p.Objective.Over(brute.Errors(p.Graph, labels)) != nil) {
				t.Fatalf("seed %d: the verdict is %v, with labels %v", seed, verdict, labels)
			}
		}
		if check(Decide(p, p.Objective.Caps, p.Evaluate(p.Finest()), 1e9, brute.Plenty())); p.Rules == nil {
			check(backtracking.Backtrack(p.Graph, p.Objective.Caps, brute.Plenty()))
		}
	}
}

func TestLubySequence(t *testing.T) {
	for i, want := range []int64{1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8, 1} {
		if got := luby(uint(i + 1)); got != want {
			t.Errorf("term %d is %d, want %d", i+1, got, want)
		}
	}
}
