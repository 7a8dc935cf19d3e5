package subsolver

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search/total"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

type multilevel struct {
	portfolio.Label
	w        *Workspace
	weights  []float64
	searches []*total.Multilevel
	found    []problem.Solution
	stalled  bool
}

// Multilevel lowers the total, with no regard for caps or a peak, until a round gains little.
// It moves large parts of clusters at once, which annealing cannot.
func (w *Workspace) Multilevel() portfolio.Subsolver {
	return &multilevel{
		Label: portfolio.Label{Name: "multilevel", Phase: "search"}, w: w, weights: w.totalWeights(),
		searches: make([]*total.Multilevel, w.searchers()), found: make([]problem.Solution, w.searchers()),
	}
}

func (m *multilevel) Plan(int64) []int64 {
	if m.stalled {
		return nil
	}
	return m.w.each(param.MultilevelWork * m.w.Size())
}

func (m *multilevel) Run(worker int, budget *effort.Budget) {
	w := m.w
	if m.searches[worker] == nil {
		m.searches[worker] = total.NewMultilevel(w.Problem, m.weights, w.Seed, uint64(1+worker))
	}
	m.found[worker] = w.Evaluate(m.searches[worker].Improve(w.Best.Labels, budget))
}

func (m *multilevel) Synchronize(context.Context) {
	before := m.w.Value
	m.w.submitRegions(m.found, m.weights)
	m.stalled = m.w.Value >= before*(1-param.MultilevelGain)
}

// tangentMultilevel is a sumSearch whose rounds start with a multilevel search.
type tangentMultilevel struct{ *sumSearch }

// TangentMultilevel brings the moves of whole parts of clusters to a norm. They are
// priced by its tangent, which overshoots, so a descent under the norm itself follows.
func (w *Workspace) TangentMultilevel() portfolio.Subsolver {
	s := w.SumSearch().(*sumSearch)
	s.Name = "tangent multilevel"
	return tangentMultilevel{s}
}

func (t tangentMultilevel) Plan(int64) []int64 {
	t.surrogate = t.surrogateNow()
	return t.w.each(param.MultilevelWork * t.w.Size())
}

func (t tangentMultilevel) Run(worker int, budget *effort.Budget) {
	w := t.w
	slopes, _ := w.Objective.Tangent(w.Best.Errors)
	floats.AddConst(param.TangentFloor*floats.Sum(slopes)/float64(len(slopes)), slopes)
	floats.Mul(slopes, w.Objective.Weights)
	labels := total.NewMultilevel(w.Problem, slopes, w.Seed, uint64(t.rounds*w.searchers()+worker)).Improve(w.Best.Labels, budget)
	searcher := w.searcher(worker)
	searcher.Start(labels, budget)
	searcher.Sweep(t.surrogate, t.swept, false, budget)
	t.found[worker] = w.Evaluate(searcher.Labels())
}
