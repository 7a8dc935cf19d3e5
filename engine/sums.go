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
	stage := portfolio.Stage{Patience: p.patience(param.FirstPatience), Done: p.Solved}
	anneals := p.Objective.Kind == objective.Total && p.Objective.Caps == nil
	if anneals {
		stage.Subsolvers, stage.RoundWork = []portfolio.Subsolver{p.Annealing()}, param.CoolingOverhead*p.Size()
	}
	improve := func(ctx context.Context, work int64) {
		if stage.Work = work; !anneals {
			stage.Subsolvers = []portfolio.Subsolver{p.SumSearch()}
		}
		p.run(ctx, stage)
	}
	tangents := p.Objective.Kind != objective.Total && !p.searched
	p.searched = true
	first, stop := p.Share(ctx, param.FirstSearchTimeShare)
	defer stop()
	if tangents {
		p.startFromMinimax(first)
	}
	improve(first, p.share(param.FirstSearchShare))
	bounding, stop := p.Share(ctx, param.BoundTimeShare)
	defer stop()
	if tangents {
		p.pack(bounding)
	}
	p.relax(bounding, 1)
	stage.Patience = p.patience(param.SearchPatience)
	for work := p.Effort; !p.Solved() && ctx.Err() == nil; work = min(2*work, portfolio.Unlimited/4) {
		improve(ctx, work)
		if p.once(ctx, p.Solved, p.Enumeration(work, new(bool))); !p.endless {
			return
		}
	}
}

// pack bounds a sum by a packing of conflicts.
func (p *plan) pack(ctx context.Context) {
	p.once(ctx, p.Solved, p.Packing(p.share(param.PackingShare)+param.PackingWorkPerSize*p.Size()))
}

// startFromMinimax submits a clustering with a low worst error, and that error's
// bound, which holds for every norm.
func (p *plan) startFromMinimax(ctx context.Context) {
	peak := *p
	peak.Workspace = p.With(&objective.Objective{Weights: p.Objective.Weights, Caps: p.Objective.Caps})
	limited, stop := p.Share(ctx, param.FirstSearchTimeShare)
	defer stop()
	peak.openPeak(limited)
	peak.lowerPeak(limited, p.share(param.FirstSearchShare))
	bound := peak.Bound
	if p.Objective.Kind == objective.Convex {
		bound = p.Bound
	}
	p.once(context.WithoutCancel(ctx), nil, p.Transfer(peak.Best, bound))
}
