package subsolver

import (
	"math"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/bound/packing"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search/multilevel"
	"github.com/localcc/localcc/internal/search/total"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/presolve"
)

// This file has the subsolvers that work on contracted copies of a total.

// canContract reports whether there is time and memory for contracted copies of the problem.
func (w *Workspace) canContract() bool {
	const (
		bytesPerSize = 300
		negligible   = 1 << 20 // bytes, which are not worth reading the machine's limits for
	)
	p := w.Problem
	if w.Exceeds(mostCopiedSize) || p.Graph.Dense() && p.N() > presolve.MostCopiedVertices {
		return false
	}
	bytes := bytesPerSize * float64(p.Graph.Pairs()+2*p.N())
	return bytes < negligible || bytes <= w.Settings.Memory()*memoryShare
}

// suitsContraction reports whether the searches of this file apply.
func (w *Workspace) suitsContraction() bool {
	return w.Problem.Plain() && !w.Problem.Graph.Dense() && w.canContract()
}

// presolveWork lets the rounds of presolve finish on nearly any graph.
var presolveWork = effort.Scaled{Fixed: 1e6, PerSize: 400}

// Presolve calls reduced with a smaller problem that has the same optimum, if it finds one.
func (w *Workspace) Presolve(reduced func(presolve.Kernel)) portfolio.Subsolver {
	if !presolve.Reducible(w.Problem) || !w.canContract() {
		return nil
	}
	return portfolio.Once(presolveLabel, presolveWork.For(w.size()), func(budget *effort.Budget) func() {
		kernel, shrank := presolve.Reduce(w.Problem, w.best().Labels, budget)
		if !shrank {
			return nil
		}
		return func() { reduced(kernel) }
	})
}

const (
	// breedingWork, for each unit of size, is about what it takes to make a clustering and cross it with the best.
	breedingWork = 1500
	// guideShare of a pair's weight stays in a graph whose weights come from a bound, and breaks its ties.
	guideShare = 0.2
	// guidePackingWork, for each unit of size, finishes a packing on a spatial graph, and packs the short cycles of a
	// social one.
	guidePackingWork = 300
)

// GreedyContraction takes the place of Descent where clusters are large, which in a sparse graph they can be only if
// unlisted pairs weigh nothing. One task contracts the graph as it is. With packs, another goes by what a packing
// leaves of each weight (Lange, Karrenbauer and Andres, 2018).
func (w *Workspace) GreedyContraction(stop multilevel.Stop, packs bool) portfolio.Subsolver {
	p := w.Problem
	if p.Graph.Missing() != 0 || w.Exceeds(HugeSize) || !w.suitsContraction() {
		return nil
	}
	contract := func(guide *graph.Graph, stream uint64, budget *effort.Budget) problem.Solution {
		labels := total.NewMemetic(p, w.Settings.Seed, stream, budget).GreedyStart(guide)
		search := multilevel.New(p, p.Objective.Weights, w.Settings.Seed, stream)
		return w.Evaluate(search.Improve(labels, stop, budget))
	}
	plain := func(budget *effort.Budget) func() {
		found := contract(p.Graph, 0, budget.WithGrace(graceWork))
		return func() {
			w.Incumbent.Submit(found)
			w.Base = w.best()
		}
	}
	guided := func(budget *effort.Budget) func() {
		packed := packing.Pack(p, p.Objective.Weights, nil, budget.Renewed(guidePackingWork*w.size()))
		if effort.Ended(budget.Context()) {
			return func() { w.Incumbent.Raise(packed.Bound) }
		}
		guide := p.Graph.Blended(guideShare, func(u, v int32, weight float64) float64 {
			return weight * packed.ResidualShare(u, v)
		})
		found := contract(guide, 1, budget)
		return func() {
			w.submitByTotal(found)
			w.Base = w.best()
			w.Incumbent.Raise(packed.Bound)
		}
	}
	if !packs {
		return portfolio.Once(greedyLabel, breedingWork*w.size(), plain)
	}
	return portfolio.Once(greedyLabel, breedingWork*w.size(), plain, guided)
}

// breeding returns a search in which each worker breeds a clustering, from a stream of random numbers that no other
// has had. The best clustering takes its better regions.
func (w *Workspace) breeding(label portfolio.Label, breed func(uint64, *effort.Budget) []int32) *parallelSearch {
	s := w.newSearch(label)
	s.work = func(int64) int64 { return breedingWork * w.size() }
	s.improve = func(worker int, budget *effort.Budget) []int32 { return breed(uint64(s.tasks+worker), budget) }
	s.submit = w.submitByTotal
	return s
}

// restartWork, for each unit of size, is for a few descents and an annealing.
const restartWork = 250

// restarts crosses the best clustering with others that are annealed from scratch.
func (w *Workspace) restarts() *parallelSearch {
	p, seed := w.Problem, w.Settings.Seed
	return w.breeding(restartsLabel, func(stream uint64, budget *effort.Budget) []int32 {
		other := total.NewMemetic(p, seed, stream, budget.Renewed(restartWork*w.size())).Restart()
		return total.NewMemetic(p, seed, ^stream, budget).Cross(w.best().Labels, other)
	})
}

// coreWork, for each unit of size, is a third of breedingWork, as its loops take three times as long as they count.
const coreWork = breedingWork / 3

// coreSearch contracts the vertices that are firmly placed, and presolves. In a social graph that leaves a core with
// a fiftieth of the pairs. It breeds a clustering of the core from scratch, and crosses that with the best.
func (w *Workspace) coreSearch() *parallelSearch {
	p, seed := w.Problem, w.Settings.Seed
	return w.breeding(coreSearchLabel, func(stream uint64, budget *effort.Budget) []int32 {
		evolving := budget.Renewed(coreWork * w.size())
		firm := p.Contract(total.NewMemetic(p, seed, stream, evolving).Firm(w.best().Labels), nil)
		best := firm.Project(w.best().Labels)
		core, _ := presolve.Reduce(firm.Problem, best, evolving)
		other := total.NewMemetic(core.Problem, seed, stream, evolving).Evolve()
		child := total.NewMemetic(core.Problem, seed, ^stream, budget).Cross(core.Project(best), other)
		return firm.Lift(core.Lift(child))
	})
}

// greedyNoise lets a pair weigh up to twice as much, which gives clusterings that are different and still good.
const greedyNoise = 1

// memetic crosses the best clustering with a new one. That comes in turn from greedy contraction of the graph as the
// cutting planes see it, and from a V-cycle.
func (w *Workspace) memetic() *parallelSearch {
	guide := w.Problem.Graph
	s := w.breeding(memeticLabel, func(stream uint64, budget *effort.Budget) []int32 {
		m := total.NewMemetic(w.Problem, w.Settings.Seed, stream, budget)
		if stream%2 == 0 {
			return m.Cross(w.best().Labels, m.Greedy(guide, greedyNoise))
		}
		return m.Cross(w.best().Labels, m.Agglomerate())
	})
	s.work = func(int64) int64 { // the cutting planes are at rest only between rounds
		if w.proof != nil && w.proof.ascent != nil {
			guide = w.Problem.Graph.Blended(guideShare, func(u, v int32, weight float64) float64 {
				return math.Abs(weight) * (2*w.proof.ascent.Model.Between(u, v) - 1)
			})
		}
		return breedingWork * w.size()
	}
	return s
}
