package engine

import (
	"context"
	"time"

	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
	"github.com/localcc/localcc/subsolver"
)

// plan runs stages of subsolvers on one problem. Its methods say which
// subsolvers each objective gets, in which order and for how long.
type plan struct {
	*subsolver.Workspace
	scheduler *portfolio.Scheduler
	// effort is the work for each core that the stages take their shares of.
	effort int64
	// endless goes on after that work, until a proof or until the context ends.
	endless bool
}

// share is a part of the effort.
func (p *plan) share(part float64) int64 { return max(1, int64(part*float64(p.effort))) }

// once runs subsolvers that end by themselves, unless done holds.
func (p *plan) once(ctx context.Context, done func() bool, subsolvers ...portfolio.Subsolver) {
	p.scheduler.Run(ctx, p.Incumbent, portfolio.Stage{Subsolvers: subsolvers, Done: done})
}

// repeat runs subsolvers until done holds or the work is spent.
func (p *plan) repeat(ctx context.Context, work int64, done func() bool, subsolvers ...portfolio.Subsolver) {
	p.scheduler.Run(ctx, p.Incumbent, portfolio.Stage{Subsolvers: subsolvers, Work: work, Done: done})
}

// relax runs the LP with a share of the effort, or of the time.
func (p *plan) relax(ctx context.Context, share float64) {
	if p.Solved() || ctx.Err() != nil {
		return
	}
	work := p.share(share * param.Cores)
	if deadline, ok := ctx.Deadline(); ok && p.endless {
		work = int64(share * float64(time.Until(deadline).Nanoseconds()))
	}
	p.once(ctx, nil, p.Relaxation(work))
}

// meetCaps looks for a clustering within the caps, or a proof that there is none.
func (p *plan) meetCaps(ctx context.Context) {
	peak := p.WorstExcess()
	rules, tree := p.CapRefutations(peak)
	search, work := p.PeakSearch(peak), p.share(param.CapsEffort)
	if p.endless {
		work = portfolio.Unlimited
	}
	p.once(ctx, nil, p.HubClusters(peak), rules)
	p.repeat(ctx, work, func() bool { return p.Feasible() || p.Infeasible }, search, tree)
	if p.Infeasible {
		p.repeat(ctx, p.share(param.NearestShare), nil, search)
	}
}
