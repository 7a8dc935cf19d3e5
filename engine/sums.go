package engine

import (
	"context"
	"time"

	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// minimiseSum handles every objective but minimax: a search, the bounds, and
// more search if those leave a gap.
func (p *plan) minimiseSum(ctx context.Context) {
	improve, patience := p.searchSum, param.SearchPatience
	if p.Objective.Kind == objective.Total && p.Objective.Caps == nil {
		improve, patience = p.annealer(), param.AnnealingPatience
	}
	tangents := p.Objective.Kind != objective.Total && !p.searched
	p.searched = true
	first, stop := p.Share(ctx, param.FirstSearchTimeShare)
	defer stop()
	firstWork := p.share(param.FirstSearchShare)
	if tangents && (p.Objective.Kind != objective.Norm || p.Objective.Worst(p.Best.Errors) >= param.HubShareOfNorm*p.Value) {
		p.startFromMinimax(first)
	} else if tangents { // the search gets its share too
		firstWork *= 2
	}
	improve(first, firstWork, param.FirstPatience, p.Solved)
	bounding, stop := p.Share(ctx, param.BoundTimeShare)
	defer stop()
	if tangents {
		p.pack(bounding)
	}
	p.relax(bounding)
	for work := p.Effort; !p.Solved() && ctx.Err() == nil; work = min(2*work, portfolio.Unlimited/4) {
		improve(ctx, work, patience, p.Solved)
		if p.once(ctx, p.Solved, p.Enumeration(work, new(bool))); !p.endless {
			return
		}
	}
}

func (p *plan) searchSum(ctx context.Context, work int64, patience param.Budget, done func() bool) {
	p.run(ctx, portfolio.Stage{Subsolvers: []portfolio.Subsolver{p.SumSearch()}, Work: work, Patience: p.patience(patience), Done: done})
}

// annealer returns a search for the total that goes on, at each call, with the slower cooling that it has reached.
func (p *plan) annealer() func(ctx context.Context, work int64, patience param.Budget, done func() bool) {
	stage := portfolio.Stage{Subsolvers: []portfolio.Subsolver{p.Annealing()}, RoundWork: param.CoolingOverhead * p.Size()}
	return func(ctx context.Context, work int64, patience param.Budget, done func() bool) {
		stage.Work, stage.Patience, stage.Done = work, p.patience(patience), done
		p.run(ctx, stage)
	}
}

// pack bounds a sum by a packing of conflicts.
func (p *plan) pack(ctx context.Context) {
	p.once(ctx, p.Solved, p.Packing(param.PackingWork.For(p.Size())))
}

// relax runs the LP with all of its effort, or of the time.
func (p *plan) relax(ctx context.Context) {
	if p.relaxed || p.Solved() || ctx.Err() != nil {
		return
	}
	work := param.Cores * p.lpEffort
	if deadline, ok := ctx.Deadline(); ok && p.endless {
		work = time.Until(deadline).Nanoseconds()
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
	peak.openPeak(limited)
	peak.lowerPeak(limited, p.share(param.FirstSearchShare))
	bound := peak.Bound
	if p.Objective.Kind == objective.Convex {
		bound = p.Bound
	}
	p.once(context.WithoutCancel(ctx), nil, p.Transfer(peak.Best, bound))
}
