package minimax

import (
	"math"
	"slices"
	"testing"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/exact"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search/total"
	"github.com/localcc/localcc/objective"
)

const plentyOfBytes = 1e9

// treeAtVertex0 returns a tree that knows of no hub but its root.
func treeAtVertex0(p *problem.Problem, caps []float64) *tree {
	return newTree(newDomain(p, caps), firstStrategy(0), nil, plentyOfBytes)
}

func TestOneLPRefutesOnlyTheInfeasible(t *testing.T) {
	count := brute.Count(3000)
	refuted := 0
	for seed, rng := range brute.Seeded(count) {
		stated, feasible := brute.Decision(rng, seed%2 == 0)
		for _, budget := range []*effort.Budget{brute.Plenty(), effort.New(t.Context(), rng.Int64N(2000))} {
			tree := treeAtVertex0(stated.Problem(), stated.Objective.Caps)
			alive := tree.verdict != exact.Refuted
			if alive {
				alive = tree.relaxation.solve(budget, plentyOfBytes)
			}
			if alive {
				continue
			}
			if feasible {
				t.Fatalf("refuted the feasible seed %d", seed)
			}
			refuted++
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
		if !feasible {
			continue
		}
		tree := treeAtVertex0(stated.Problem(), stated.Objective.Caps)
		alive := tree.relaxation.solve(brute.Plenty(), plentyOfBytes)
		if !alive {
			t.Fatalf("refuted the feasible seed %d", seed)
		}
		tree.relaxation.fixByCost()
		for u, status := range tree.domain.clusters[0].status {
			if u == 0 || !status.decided() {
				continue
			}
			if status == in && stated.Problem().Rules.Apart(0, int32(u)) {
				t.Fatalf("seed %d: vertex %d was let in", seed, u)
			}
			pair := []graph.Pair{{0, int32(u)}}
			opposite := stated
			if status == in {
				opposite.Graph, _ = stated.Graph.WithLinks(nil, pair)
			} else {
				opposite.Graph, _ = stated.Graph.WithLinks(pair, nil)
			}
			if !math.IsInf(opposite.Optimum(), 1) {
				t.Fatalf("seed %d: vertex %d was fixed wrongly", seed, u)
			}
			fixed++
		}
	}
	if fixed == 0 {
		t.Error("nothing was fixed")
	}
}

// The caps are a clustering's own errors, and the test takes only that clustering's side of each branching.
// So no LP and no probe may rule the clustering out.
func TestProbingKeepsAKnownClustering(t *testing.T) {
	decided := 0
	for seed, rng := range brute.Seeded(brute.Count(1500)) {
		g := brute.Any(rng, 10+rng.IntN(30))
		if seed%2 == 0 {
			g = brute.Planted(2+rng.IntN(3), 4+rng.IntN(8), rng.IntN(60))
		}
		p := brute.Constrained(rng, g, objective.Spec{}).Problem()
		moving := total.NewLocalMoving(p, slices.Repeat([]float64{1}, g.N()), uint64(seed), 0)
		labels := moving.Descend(p.Finest(), brute.Plenty())
		tree := treeAtVertex0(p, p.Graph.Errors(labels))
		d := tree.domain
		sideOf := func(c *openCluster, u int32) status {
			if labels[u] == labels[c.members[0]] {
				return in
			}
			return out
		}
		for u := range int32(g.N()) {
			mustKeep := func(kept bool) {
				t.Helper()
				if !kept {
					t.Fatalf("seed %d: the clustering was ruled out at vertex %d", seed, u)
				}
			}
			mustKeep(tree.relaxation.solve(brute.Plenty(), plentyOfBytes))
			before := len(d.trail)
			tree.listCandidates()
			if len(tree.candidates.misplaced) > 0 {
				_, alive := tree.probe(brute.Plenty())
				mustKeep(alive)
			}
			for _, made := range d.trail[before:] {
				if c := d.clusters[made.cluster]; made.was == free {
					mustKeep(c.status[made.vertex] == sideOf(c, made.vertex))
					decided++
				}
			}
			for j, c := range d.clusters {
				mustKeep(tree.descend(decision{int32(j), u, sideOf(c, u)}))
			}
			if d.isUnassigned(u) && len(d.clusters) < 4 {
				mustKeep(tree.assign(u))
			}
		}
	}
	if decided < brute.Count(1500) {
		t.Errorf("probes decided only %d variables", decided)
	}
}

func BenchmarkTree(b *testing.B) {
	p := brute.Plain(brute.Planted(2, 40, 800)).Problem()
	caps := slices.Repeat([]float64{23}, p.N())
	errs := p.Graph.Errors(p.Finest())
	brute.BenchmarkWork(b, 2e7, func(budget *effort.Budget) {
		f := NewFeasibilitySolver(p, 1, plentyOfBytes)
		f.SetCaps(caps)
		f.StartTrees(errs)
		f.Advance(mainTree, budget)
	})
}
