package subsolver

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search/penalty"
	"github.com/localcc/localcc/internal/search/total"
	"github.com/localcc/localcc/portfolio"
)

const (
	// MultilevelWork, for each unit of size, lets a round finish: it makes some thirty passes.
	MultilevelWork = 600
	// leastMultilevelGain is the share of the total that a round must gain to be worth another.
	leastMultilevelGain = 0.002
)

// Multilevel lowers the total error until a round gains little, and takes no notice of caps. It moves large parts
// of clusters at once, which annealing cannot.
func (w *Workspace) Multilevel() portfolio.Subsolver {
	weights := w.totalWeights()
	searches := make([]*total.Multilevel, len(w.allSearchers()))
	lastValue := math.Inf(1)
	s := w.newSearch(multilevelLabel)
	s.work = func(int64) int64 {
		if w.value() >= lastValue*(1-leastMultilevelGain) {
			return 0
		}
		lastValue = w.value()
		return MultilevelWork * w.size()
	}
	s.improve = func(worker int, budget *effort.Budget) []int32 {
		if searches[worker] == nil {
			searches[worker] = total.NewMultilevel(w.Problem, weights, w.Settings.Seed, uint64(1+worker))
		}
		return searches[worker].Improve(w.best().Labels, budget)
	}
	s.submit = w.submitByTotal
	return s
}

// addedSlope, a share of the mean slope, is added to each, as a vertex without errors would otherwise not count.
const addedSlope = 0.25

// TangentMultilevel is Multilevel for a norm. It prices moves by the norm's tangent, which overshoots, so a descent
// under the norm itself follows.
func (w *Workspace) TangentMultilevel() portfolio.Subsolver {
	p := w.Problem
	var surrogate *penalty.Surrogate
	s := w.newSearch(tangentLabel)
	s.work = func(int64) int64 {
		surrogate = w.surrogate()
		return MultilevelWork * w.size()
	}
	s.improve = func(worker int, budget *effort.Budget) []int32 {
		slopes, _ := p.Objective.Tangent(w.best().Errors)
		floats.AddConst(addedSlope*floats.Sum(slopes)/float64(len(slopes)), slopes)
		floats.Mul(slopes, p.Objective.Weights)
		multilevel := total.NewMultilevel(p, slopes, w.Settings.Seed, uint64(s.tasks+worker))
		labels := multilevel.Improve(w.best().Labels, budget)
		descent := w.iteratedSearch(worker)
		descent.Start(labels, budget)
		descent.Sweep(surrogate, graph.Singletons(p.N()), false, budget)
		return descent.Labels()
	}
	s.submit = func(found problem.Solution) { w.submitUnder(surrogate, found) }
	return s
}
