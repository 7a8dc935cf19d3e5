package engine

import (
	"context"
	"math"

	"github.com/localcc/localcc/internal/base/parallel"
	"github.com/localcc/localcc/internal/search"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// independently gives each component a turn whose start and effort depend on that component
// alone, so that no other can change its clusters. A timed run then goes on as auto does.
func (r *run) independently(ctx context.Context) (*components, outcome) {
	r.warm = r.wholeOrApart()
	whole := r.descend(ctx)
	cs := newComponents(r, whole)
	take := func(c *component, workers int) {
		work := r.budgets.Effort.For(c.Size)
		cs.take(ctx, c, (*plan).solveAlone, turn{floor: math.Inf(-1), effort: work, workers: workers, memoryShare: 1 / float64(portfolio.Cores)})
	}
	if cs.kept == nil && !cs.settings.Timed { // no plan is needed twice, and that of a huge component is much memory
		cs.largest = nil
	}
	var small []*component
	for _, c := range cs.all {
		if c.Size >= param.SharedComponentSize {
			take(c, cs.settings.Workers)
		} else {
			small = append(small, c)
		}
	}
	parallel.For(cs.settings.Workers, len(small), func(_, i int) { take(small[i], 1) })
	if cs.settings.Timed {
		return cs, cs.solve(ctx)
	}
	return cs, cs.outcome()
}

// wholeOrApart leaves each component as one cluster, as far as the rules allow, or takes it apart
// if that has less error. Most components of records are then without errors, and need no turn.
func (r *run) wholeOrApart() []int32 {
	whole := r.Graph.Components(nil).Of
	r.Rules.Repair(whole)
	errs := r.Graph.Errors(whole)
	return search.Recombine(r.Finest(), whole, func(v int32) search.Cost { return search.Cost{Penalty: errs[v] - r.Graph.Positive(v)} })
}

// contested is the error as a share of the positive weight. Where it is small, the descent is seldom beaten.
func (p *plan) contested() float64 {
	positive := 0.0
	for v := range int32(p.N()) {
		positive += p.Graph.Positive(v)
	}
	if p.Total >= positive {
		return 1
	}
	return p.Total / positive
}

// solveAlone is all the steps for one component, in one turn.
func (p *plan) solveAlone(ctx context.Context) {
	if p.N() > param.EnumeratedAtOnce {
		p.once(context.WithoutCancel(ctx), nil, p.Descent(ctx))
	}
	p.Effort = max(p.budgets.Least.For(p.Size()), p.share(p.contested()))
	if p.enumerate(ctx); p.Solved() {
		return
	}
	if p.boundByQuotas(ctx); !p.Feasible() && !p.Infeasible {
		p.meetCaps(ctx)
	}
	switch {
	case !p.Feasible():
	case p.Objective.Kind == objective.Minimax:
		p.startAndBound(ctx)
		p.minimax(ctx)
		p.Resume(p.Proven, p.Value)
		p.turns++ // so that the polish knows that the value is its own
		p.polish(ctx)
	default:
		if p.Objective.Kind == objective.Total {
			p.pack(ctx)
		}
		if p.minimiseSum(ctx); p.Objective.Kind == objective.Total && p.Size() <= param.MostProvenRecordsSize {
			p.once(ctx, p.Solved, p.QuickProof(param.RecordsProofWork*p.Size()))
		}
	}
}
