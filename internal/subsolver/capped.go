package subsolver

import (
	"context"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search/penalty"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

var cappedLabel = portfolio.Label{Name: "capped search", Phase: "search"}

type cappedSearch struct {
	portfolio.Label
	w      *Workspace
	total  *penalty.Surrogate
	found  []problem.Solution
	rounds int
}

// CappedSearch lowers a total within its caps from both sides: it repairs the Base, and loosens the best clustering.
func (w *Workspace) CappedSearch() portfolio.Subsolver { return w.capped(cappedLabel, w.surrogate()) }

// CappedPolish is the same for TotalUnderPeak.
func (w *Workspace) CappedPolish(total *penalty.Surrogate) portfolio.Subsolver {
	return w.capped(polishLabel, total)
}

func (w *Workspace) capped(label portfolio.Label, total *penalty.Surrogate) portfolio.Subsolver {
	return &cappedSearch{Label: label, w: w, total: total, found: make([]problem.Solution, w.searchers())}
}

func (c *cappedSearch) Plan(left int64) []int64 {
	return c.w.each(min(max(left, c.w.quantum()), penalty.MostCappedSweeps*param.CappedSweepWork*c.w.Size()))
}

func (c *cappedSearch) Run(worker int, budget *effort.Budget) {
	w, s := c.w, c.w.multiplierSearch(worker)
	from, loosens := w.Base, (worker+c.rounds)%2 == 1
	if loosens {
		from = w.Best
	}
	s.Start(from.Labels, budget)
	s.LowerTotal(c.total, loosens, budget)
	c.found[worker] = w.Evaluate(s.Labels())
}

func (c *cappedSearch) Synchronize(context.Context) {
	c.w.submitUnder(c.total, c.found)
	c.rounds++
}

// Trace lowers the total at each of some ascending levels of the worst error. Half of the workers go
// down from the point above them and half go up, and each level starts from the last, with its multipliers.
func (w *Workspace) Trace(frontier *portfolio.Frontier, levels []float64, work int64) portfolio.Subsolver {
	found := make([][]problem.Solution, w.searchers())
	return &portfolio.Once{
		Label: cappedLabel, Work: w.each(work),
		Task: func(worker int, budget *effort.Budget) {
			order, from := slices.Clone(levels), max(0, frontier.Under(levels[0]))
			if worker%2 == 0 {
				slices.Reverse(order)
				from = min(frontier.Under(order[0])+1, len(frontier.Points)-1)
			}
			s := w.multiplierSearch(worker)
			s.Start(frontier.Points[from].Labels, budget)
			found[worker] = w.trace(s, frontier, order, budget)
		},
		Submit: func() {
			for _, s := range slices.Concat(found...) {
				frontier.Submit(s)
			}
		},
	}
}

func (w *Workspace) trace(s *penalty.MultiplierSearch, frontier *portfolio.Frontier, levels []float64, budget *effort.Budget) (found []problem.Solution) {
	total := (&penalty.Surrogate{Shape: penalty.Flat, Slopes: w.totalWeights()}).Prepare(w.Graph)
	for i := 0; i < len(levels) && !budget.Cancelled(); i++ {
		total.Caps, _ = w.CapsAt(levels[i])
		budget.Lend(budget.Left()/int64(len(levels)-i), func(share *effort.Budget) { s.LowerTotal(total, false, share) })
		if budget.Spend(int(problem.RecountWork * w.Size())); budget.Cancelled() {
			break
		}
		fresh := w.Evaluate(s.Labels())
		if w.Objective.Worst(fresh.Errors) > levels[i] {
			found = append(found, fresh) // it missed the level, but may be a point above it
		}
		found = append(found, w.Evaluate(total.Recombine(frontier.Points[max(0, frontier.Under(levels[i]))].Solution, fresh)))
	}
	return found
}
