package subsolver

import (
	"context"
	"slices"

	"github.com/localcc/localcc/bound"
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
	"github.com/localcc/localcc/problem"
	"github.com/localcc/localcc/search"
)

// ContractsGreedily reports whether GreedyContraction is the better start. It is where clusters
// are large, which they can be in a sparse graph only if unlisted pairs weigh nothing.
func (w *Workspace) ContractsGreedily() bool {
	return w.Plain() && w.Graph.Missing() == 0 && !w.Graph.Dense() && w.Size() <= param.PackedFirst && w.CanContract()
}

// GreedyContraction takes the place of Descent, and goes by ctx as that does. One task contracts the graph
// as it is, and one by what a packing leaves of it (Lange, Karrenbauer and Andres, 2018).
// A contraction that is cut short is worthless, so under a short time limit a rough one goes first.
func (w *Workspace) GreedyContraction(ctx context.Context) portfolio.Subsolver {
	var rough, plain, guided problem.Solution
	var packing bound.Packing
	work := param.MemeticWork * w.Size()
	greedy := func(guide *graph.Graph, stream uint64) problem.Solution {
		return w.Evaluate(search.NewMemetic(w.Problem, w.Seed, stream, effort.New(ctx, work)).Greedy(guide, 0))
	}
	contractPlain := func() {
		if effort.TimeLeft(ctx) < float64(param.GreedyWorkPerSize*w.Size())+param.GraceWork {
			rough = w.Evaluate(search.NewMemetic(w.Problem, w.Seed, 0, effort.New(ctx, work).WithGrace(param.GraceWork)).Rough())
		}
		if rough.Labels == nil || !effort.Ended(ctx) {
			plain = greedy(w.Graph, 0)
		}
	}
	contractGuided := func() {
		if effort.Ended(ctx) {
			return
		}
		if packing = bound.Pack(w.Problem, w.Objective.Weights, nil, effort.New(ctx, param.GuidePackingWork*w.Size())); !effort.Ended(ctx) {
			guided = greedy(w.Graph.Blended(param.GuideShare, func(u, v int32, weight float64) float64 { return weight * packing.Left(u, v) }), 1)
		}
	}
	return &portfolio.Once{
		Label: portfolio.Label{Name: "greedy contraction", Phase: "start"},
		Work:  []int64{work, work},
		Task:  func(task int, _ *effort.Budget) { []func(){contractPlain, contractGuided}[task]() },
		Submit: func() {
			found := slices.DeleteFunc([]problem.Solution{rough, plain, guided}, func(s problem.Solution) bool { return s.Labels == nil })
			w.Submit(found[0])
			w.submitRegions(found[1:], w.Objective.Weights)
			w.Base = w.Best
			w.Raise(packing.Bound)
		},
	}
}
