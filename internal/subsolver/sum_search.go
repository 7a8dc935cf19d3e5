package subsolver

import (
	"context"
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search/penalty"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// sumSearch improves the best clustering under a sum of penalties, by sweeps over
// some vertices and by iterated local search in turn.
type sumSearch struct {
	portfolio.Label
	w *Workspace
	// surrogateNow is asked before each round, as a surrogate may depend on the best errors.
	surrogateNow func() *penalty.Surrogate
	surrogate    *penalty.Surrogate
	swept        []int32
	found        []problem.Solution
	rounds       int
}

// SumSearch lowers any objective but minimax.
func (w *Workspace) SumSearch() portfolio.Subsolver {
	return &sumSearch{
		Label: portfolio.Label{Name: "sum search", Phase: "search"}, w: w, surrogateNow: w.surrogate,
		swept: graph.Singletons(w.N()), found: make([]problem.Solution, w.searchers()),
	}
}

// CapRepair is SumSearch for a clustering that is good but for a few errors above
// their caps. It sweeps only those vertices and their neighbours.
func (w *Workspace) CapRepair() portfolio.Subsolver {
	swept := w.Objective.Over(w.Best.Errors)
	for _, v := range swept {
		neighbors, _ := w.Graph.Neighbors(v)
		swept = append(swept, neighbors...)
	}
	slices.Sort(swept)
	return &sumSearch{
		Label: portfolio.Label{Name: "cap repair", Phase: "polish"}, w: w, surrogateNow: w.surrogate,
		swept: slices.Compact(swept), found: make([]problem.Solution, w.searchers()),
	}
}

// surrogate stands in for the objective near the best clustering.
func (w *Workspace) surrogate() *penalty.Surrogate {
	o, errs := w.Objective, w.Best.Errors
	s := &penalty.Surrogate{Shape: penalty.Flat, Slopes: o.Weights, Caps: o.Caps}
	switch o.Kind {
	case objective.Norm:
		s.Shape, s.P, s.Level = penalty.Power, o.P, o.Worst(errs)
	case objective.TopK: // K * level + the parts above it is at least the value, and equal here
		s.Shape, s.Level = penalty.Hinge, o.Threshold(errs)
	case objective.Convex: // a parabola with the function's slope at each vertex
		slopes, _ := o.Tangent(errs)
		mean, steepest := max(w.Total/float64(len(errs)), math.SmallestNonzeroFloat64), slices.Max(slopes)
		for v, slope := range slopes {
			if steepest > 0 {
				slope = (slope + steepest*param.LeastSlope) / steepest
			}
			slopes[v] = math.Sqrt(o.Weights[v] * slope * mean / (errs[v] + mean*param.LeastError))
			s.Level = max(s.Level, slopes[v]*errs[v])
		}
		s.Shape, s.P, s.Slopes = penalty.Power, 2, slopes
	default:
	}
	return s.Prepare(w.Graph)
}

func (s *sumSearch) Plan(left int64) []int64 {
	s.surrogate = s.surrogateNow()
	quantum := s.w.quantum()
	return s.w.each(min(max(left, quantum), quantum*int64(min(param.FirstSumQuanta+s.rounds/param.SumQuantaRounds, param.MostSumQuanta))))
}

func (s *sumSearch) Run(worker int, budget *effort.Budget) {
	searcher := s.w.searcher(worker)
	switch searcher.Start(s.w.Best.Labels, budget); {
	case s.rounds == 0 && worker == 0:
		searcher.Sweep(s.surrogate, s.swept, false, budget)
		searcher.Iterate(s.surrogate, budget)
	case (s.rounds+worker)%2 == 1:
		searcher.Sweep(s.surrogate, s.swept, true, budget)
	default:
		searcher.Iterate(s.surrogate, budget)
	}
	s.found[worker] = s.w.Evaluate(searcher.Labels())
}

func (s *sumSearch) Synchronize(context.Context) {
	s.w.submitUnder(s.surrogate, s.found)
	s.rounds++
}

// submitUnder submits the best clustering with the regions of each that was found that are better under a surrogate, and then that one itself.
func (w *Workspace) submitUnder(surrogate *penalty.Surrogate, found []problem.Solution) {
	for s := range take(found) {
		w.Submit(w.Evaluate(surrogate.Recombine(w.Best, s)))
		w.Submit(s)
	}
}
