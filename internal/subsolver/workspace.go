// Package subsolver puts each search and each bound behind portfolio.Subsolver.
package subsolver

import (
	"context"
	"iter"
	"slices"
	"time"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search/penalty"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// Settings are the caller's resources.
type Settings struct {
	Seed    uint64
	Workers int
	// Memory returns the limit in bytes.
	Memory func() float64
	// Timed lets the result depend on the clock and on the machine.
	Timed bool
}

// Workspace is what the subsolvers of one problem share, and makes them.
type Workspace struct {
	*portfolio.Incumbent
	Settings
	// Base is a clustering with a low total error, from which searches restart.
	Base problem.Solution
	// Effort is the work for each core, of which the stages take their shares.
	Effort int64

	// The searches of each worker are made on first use, and share their state.
	iterated   []*penalty.IteratedSearch
	multiplied []*penalty.MultiplierSearch

	// samples are the clusters that the first two minimax trees were last at.
	samples [2][][]int32
	// proof is the state of the bounds on a sum, while there are any.
	proof *proof
	// searchWork is that of each search in this round.
	searchWork int64
	// lent is the number of threads that the search being planned leaves to bounds.
	lent int
}

// NewWorkspace returns a Workspace whose Base is the incumbent's clustering.
func NewWorkspace(in *portfolio.Incumbent, settings Settings) *Workspace {
	return &Workspace{Incumbent: in, Settings: settings, Base: in.Best}
}

// With returns a Workspace for another objective, which starts from the best clustering.
func (w *Workspace) With(o *objective.Objective) *Workspace {
	w.searchers()
	other := *w
	other.proof = nil
	other.Incumbent = portfolio.NewIncumbent(w.Problem.With(o), w.Best)
	return &other
}

// ForTotal returns a Workspace for the plain total, without a clustering.
func (w *Workspace) ForTotal() *Workspace {
	total := w.Problem.With(objective.PlainTotal(w.N(), nil))
	return NewWorkspace(portfolio.NewIncumbent(total, problem.Solution{}), w.Settings)
}

// Evaluate counts the errors of labels, in the clusters that the best clustering does not have.
func (w *Workspace) Evaluate(labels []int32) problem.Solution {
	return problem.Solution{Labels: labels, Errors: w.Graph.ErrorsAfter(labels, w.Best.Labels, w.Best.Errors)}
}

// searchers is the number of searches in a round. Only a timed run, whose result
// depends on the clock anyway, adds more for more threads.
func (w *Workspace) searchers() int {
	const bytesPerVertex = 250
	if w.iterated == nil {
		count := portfolio.Cores
		if w.Timed {
			count = max(count, int(min(float64(w.Workers), w.Memory()*param.MemoryShare/bytesPerVertex/float64(w.N()+1))))
		}
		w.iterated, w.multiplied = make([]*penalty.IteratedSearch, count), make([]*penalty.MultiplierSearch, count)
	}
	return len(w.iterated)
}

// each returns the same work for each searcher that has a thread.
func (w *Workspace) each(work int64) []int64 {
	w.searchWork = work
	return slices.Repeat([]int64{work}, w.searchers()-w.lent)
}

type besideBound struct {
	portfolio.Subsolver
	w *Workspace
}

// BesideBound returns a search with a task fewer in each round, for a stage that also has a bound.
func (w *Workspace) BesideBound(search portfolio.Subsolver) portfolio.Subsolver {
	return besideBound{search, w}
}

func (b besideBound) Plan(left int64) []int64 {
	b.w.lent++
	defer func() { b.w.lent-- }()
	return b.Subsolver.Plan(left)
}

// take yields what the searchers have found, and forgets it.
func take(found []problem.Solution) iter.Seq[problem.Solution] {
	return func(yield func(problem.Solution) bool) {
		defer clear(found)
		for _, s := range found {
			if s.Labels != nil && !yield(s) {
				return
			}
		}
	}
}

func (w *Workspace) searcher(worker int) *penalty.IteratedSearch {
	if w.searchers(); w.iterated[worker] == nil {
		w.iterated[worker] = penalty.NewIteratedSearch(w.Problem, w.Seed, uint64(worker))
	}
	return w.iterated[worker]
}

func (w *Workspace) multiplierSearch(worker int) *penalty.MultiplierSearch {
	if s := w.searcher(worker); w.multiplied[worker] == nil {
		w.multiplied[worker] = penalty.NewMultiplierSearch(s)
	}
	return w.multiplied[worker]
}

// quantum is one task's work in a round.
func (w *Workspace) quantum() int64 {
	return min(param.LongestQuantum, w.Effort/param.FewestRounds) + problem.RecountWork*w.Size()
}

// totalWeights returns the vertex weights of the total that starts and breaks ties.
func (w *Workspace) totalWeights() []float64 {
	if w.Objective.Kind == objective.Total {
		return w.Objective.Weights
	}
	return slices.Repeat([]float64{1}, w.N())
}

// Share returns a context that ends after this part of a timed run's remaining
// time, but not so soon that it would all go to setting up.
func (s Settings) Share(ctx context.Context, part float64) (context.Context, context.CancelFunc) {
	if !s.Timed || part >= 1 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, time.Duration(max(param.ShortestShare, part*effort.TimeLeft(ctx))))
}
