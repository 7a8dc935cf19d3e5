package subsolver

import (
	"cmp"
	"context"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// rotation gives each round to one of several searches: to that which has been charged
// least. A round that improves the value is charged only a part of its work.
// Without a time limit, a search whose round would take seconds is left out.
type rotation struct {
	w       *Workspace
	arms    []*arm
	current *arm
}

type arm struct {
	portfolio.Subsolver
	// pace is the time that its unit of work takes, in those of the bounds beside it.
	pace    int64
	charged float64
}

// Rotation takes turns among the searches for a sum that suit the problem, with or without those that contract it.
func (w *Workspace) Rotation(contracts bool) portfolio.Subsolver {
	r, o := &rotation{w: w}, w.Objective
	add := func(s portfolio.Subsolver, pace, delay int64) {
		r.arms = append(r.arms, &arm{s, pace, float64(delay * w.Size())})
	}
	if o.Kind == objective.Total && o.Caps == nil && w.suitsTable() {
		add(w.TableAnnealing(), 1, 0)
	}
	switch {
	case o.Kind == objective.Total && o.Caps != nil:
		add(w.CappedSearch(), 1, 0)
		add(w.SumSearch(), 1, 0)
	case o.Kind != objective.Total:
		add(w.SumSearch(), 1, 0)
	case contracts && w.Plain() && !w.Graph.Dense() && w.CanContract():
		contracting, annealing := int64(0), int64(param.SecondSearchDelay)
		if w.Timed && w.Graph.Missing() > 0 { // clusters are small, so moving single vertices gains before the time is up
			contracting, annealing = annealing, contracting
		}
		add(w.Restarts(), 1, contracting)
		add(w.CoreSearch(), 1, contracting)
		add(w.Memetic(), 1, contracting)
		add(w.Annealing(), param.AnnealingPace, annealing)
	default:
		add(w.Annealing(), param.AnnealingPace, 0)
	}
	if o.Separable() && w.N() > 2*param.FirstPartSize && !w.Graph.Dense() && (w.Timed || w.Size() <= param.PackedFirst) {
		add(w.ExactParts(), 1, param.PartsDelay)
	}
	r.current = r.arms[0]
	return r
}

func (r *rotation) Describe() portfolio.Label { return r.current.Describe() }

func (r *rotation) Plan(left int64) []int64 {
	for ; len(r.arms) > 0; r.arms = slices.DeleteFunc(r.arms, func(a *arm) bool { return a == r.current }) {
		r.current = slices.MinFunc(r.arms, func(a, b *arm) int { return cmp.Compare(a.charged, b.charged) })
		tasks := r.current.Plan(min(left, portfolio.Unlimited/4) / r.current.pace)
		for i := range tasks {
			tasks[i] *= r.current.pace
		}
		if r.w.searchWork = tasks[0]; r.w.Timed || tasks[0] <= param.LongestDefaultRound {
			return tasks
		}
	}
	return nil
}

func (r *rotation) Run(task int, budget *effort.Budget) {
	r.current.Run(task, budget.Renewed(budget.Left()/r.current.pace))
}

func (r *rotation) Synchronize(ctx context.Context) {
	before, charge := r.w.Value, float64(r.w.searchWork)
	if r.current.Synchronize(ctx); r.w.Value < before*(1-param.LeastGain) {
		charge *= param.SuccessDiscount
	}
	r.current.charged += charge
}
