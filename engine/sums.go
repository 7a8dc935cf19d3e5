package engine

import (
	"context"

	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// minimiseSum handles every objective but minimax: a search, the bounds, and
// more search if those leave a gap.
func (p *plan) minimiseSum(ctx context.Context) {
	improve := func(ctx context.Context, work int64) { p.repeat(ctx, work, p.Solved, p.SumSearch()) }
	if p.Objective.Kind == objective.Total && p.Objective.Caps == nil {
		stage := portfolio.Stage{Subsolvers: []portfolio.Subsolver{p.Annealing()}, RoundWork: param.CoolingOverhead * p.Size(), Done: p.Solved}
		improve = func(ctx context.Context, work int64) {
			stage.Work = work
			p.scheduler.Run(ctx, p.Incumbent, stage)
		}
	}
	first, stop := p.Share(ctx, param.FirstSearchTimeShare)
	defer stop()
	if p.Objective.Kind != objective.Total {
		p.startFromMinimax(first)
	}
	improve(first, p.share(param.FirstSearchShare))
	bounding, stop := p.Share(ctx, param.BoundTimeShare)
	defer stop()
	p.once(bounding, p.Solved, p.Packing(p.share(param.PackingShare)+param.PackingWorkPerSize*p.Size()))
	p.relax(bounding, 1)
	for work := p.effort; !p.Solved() && ctx.Err() == nil; work = min(2*work, portfolio.Unlimited/4) {
		improve(ctx, work)
		if p.once(ctx, p.Solved, p.Enumeration(work)); !p.endless {
			return
		}
	}
}

// startFromMinimax submits a clustering with a low worst error, and that error's
// bound, which holds for every norm.
func (p *plan) startFromMinimax(ctx context.Context) {
	peak := *p
	peak.Workspace = p.With(&objective.Objective{Weights: p.Objective.Weights, Caps: p.Objective.Caps})
	limited, stop := p.Share(ctx, param.FirstSearchTimeShare)
	defer stop()
	peak.repeat(limited, p.share(param.FirstSearchShare), peak.Solved, peak.openPeak(limited)...)
	bound := peak.Bound
	if p.Objective.Kind == objective.Convex {
		bound = p.Bound
	}
	p.once(context.WithoutCancel(ctx), nil, p.Transfer(peak.Best, bound))
}
