package engine

import (
	"context"

	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// minimiseSum handles every objective but minimax: a search, the bounds, and
// more search if those leave a gap.
func (p *plan) minimiseSum(ctx context.Context) {
	first, stop := p.Share(ctx, param.FirstSearchTimeShare)
	defer stop()
	p.startSum(first)
	bounding, stop := p.Share(ctx, param.BoundTimeShare)
	defer stop()
	p.pack(bounding)
	p.relax(bounding)
	for work := p.Effort; !p.Solved() && !effort.Ended(ctx); work = min(2*work, portfolio.Unlimited/4) {
		if p.anneals() {
			p.anneal(ctx, work, param.AnnealingPatience, p.Solved)
		} else {
			p.searchSum(ctx, work, param.SearchPatience)
		}
		if p.once(ctx, p.Solved, p.Enumeration(work, new(bool))); !p.endless {
			return
		}
	}
}

func (p *plan) anneals() bool { return p.Objective.Kind == objective.Total && p.Objective.Caps == nil }

// startSum is the first search, unless an earlier turn has made it.
func (p *plan) startSum(ctx context.Context) {
	if p.searched {
		return
	}
	p.searched = true
	switch o, work := p.Objective, p.share(param.FirstSearchShare); {
	case p.anneals():
		p.multilevel(ctx)
		p.anneal(ctx, work, param.FirstPatience, p.Solved)
	case o.Kind == objective.Total:
		p.searchSum(ctx, work, param.FirstPatience)
	case o.Kind == objective.Norm && o.Worst(p.Best.Errors) < param.HubShareOfNorm*p.Value:
		p.tangentMultilevel(ctx)
		p.searchSum(ctx, 2*work, param.FirstPatience) // with the share of the start from minimax
	default:
		p.startFromMinimax(ctx)
		p.searchSum(ctx, work, param.FirstPatience)
	}
}

func (p *plan) searchSum(ctx context.Context, work int64, patience param.Budget) {
	if p.budgets.Frugal && !p.endless && work < param.RecountWork*p.Size() {
		return
	}
	p.run(ctx, portfolio.Stage{Subsolvers: []portfolio.Subsolver{p.SumSearch()}, Work: work, Patience: p.patience(patience), Done: p.Solved})
}

func (p *plan) anneal(ctx context.Context, work int64, patience param.Budget, done func() bool) {
	if p.budgets.Frugal && !p.endless && work < param.ShortestCooling*p.Size() {
		return
	}
	if p.annealing == nil {
		p.annealing = []portfolio.Subsolver{p.Annealing()}
	}
	p.run(ctx, portfolio.Stage{Subsolvers: p.annealing, Work: work, RoundWork: param.CoolingOverhead * p.Size(), Patience: p.patience(patience), Done: done})
}

// multilevel runs as many rounds as the budgets allow.
func (p *plan) multilevel(ctx context.Context) {
	if work := p.budgets.MultilevelRounds * param.MultilevelWork * p.Size(); p.Size() <= p.budgets.MostMultilevelSize {
		p.run(ctx, portfolio.Stage{Subsolvers: []portfolio.Subsolver{p.Multilevel()}, Work: work, Done: p.Solved})
	}
}

// tangentMultilevel is multilevel for a norm, on a problem that is not too large for it.
func (p *plan) tangentMultilevel(ctx context.Context) {
	if rounds := min(p.budgets.MultilevelRounds, p.Effort/(param.TangentRoundWork*p.Size())); rounds > 0 {
		p.run(ctx, portfolio.Stage{Subsolvers: []portfolio.Subsolver{p.TangentMultilevel()}, Work: rounds * param.MultilevelWork * p.Size(), Done: p.Solved})
	}
}

// pack bounds a sum by a packing of conflicts, unless it is a matching.
func (p *plan) pack(ctx context.Context) {
	if !p.packed && !p.Solved() {
		if p.Objective.Kind == objective.Total {
			p.once(ctx, nil, p.Matching())
		}
		p.once(ctx, p.Solved, p.Packing(p.budgets.Packing.For(p.Size())))
		p.packed = !effort.Ended(ctx)
	}
}

// relax runs the LP with all of its effort, or of the time.
func (p *plan) relax(ctx context.Context) {
	if p.relaxed || p.Solved() || effort.Ended(ctx) {
		return
	}
	work := param.Cores * p.lpEffort
	if p.endless {
		work = int64(effort.TimeLeft(ctx))
	}
	p.once(ctx, nil, p.Relaxation(work, &p.relaxed))
}

// startFromMinimax submits a clustering with a low worst error, and that error's
// bound, which holds for every norm.
func (p *plan) startFromMinimax(ctx context.Context) {
	peak := *p
	peak.Workspace = p.With(&objective.Objective{Weights: p.Objective.Weights, Caps: p.Objective.Caps})
	limited, stop := p.Share(ctx, param.FirstSearchTimeShare)
	defer stop()
	peak.record = new(record)
	peak.startAndBound(limited)
	peak.lowerPeak(limited, p.share(param.FirstSearchShare))
	bound := peak.Bound
	if p.Objective.Kind == objective.Convex {
		bound = p.Bound
	}
	p.once(context.WithoutCancel(ctx), nil, p.Transfer(peak.Best, bound))
}
