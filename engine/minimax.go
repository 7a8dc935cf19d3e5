package engine

import (
	"context"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// openPeak makes the fast start for minimax while the quick rules bound it, and
// returns the primal-dual pair that goes on from there. The caps must be met.
func (p *plan) openPeak(ctx context.Context) []portfolio.Subsolver {
	p.CountPeak(true)
	peak := p.WorstError()
	rules, tree := p.WorstErrorBounds(peak)
	p.once(ctx, p.Solved, p.HubClusters(peak), rules)
	return []portfolio.Subsolver{p.PeakSearch(peak), tree}
}

// minimax lowers the worst error, and then the total at that worst error.
func (p *plan) minimax(ctx context.Context) (guaranteed bool) {
	part := param.SearchTimeShare
	if deadline, ok := ctx.Deadline(); ok {
		part = max(part, 1-param.PolishTimeMargin*float64(p.polishWork())/float64(time.Until(deadline).Abs()+1))
	}
	searching, stop := p.Share(ctx, part)
	defer stop()
	primalDual := p.openPeak(searching)
	p.once(searching, nil, p.FactorThree(&guaranteed))
	p.repeat(searching, p.effort, p.Solved, primalDual...)
	if p.relax(searching, param.MinimaxLPShare); p.endless {
		p.repeat(searching, portfolio.Unlimited, p.Solved, primalDual...)
	}
	p.polish(ctx)
	return guaranteed
}

func (p *plan) polishWork() int64 {
	if p.Solved() {
		return p.share(param.ProvenPolishShare)
	}
	return p.share(param.PolishShare)
}

// polish lowers the total error without raising the worst.
func (p *plan) polish(ctx context.Context) {
	if p.CountPeak(false); ctx.Err() != nil {
		return
	}
	total := p.TotalUnderPeak()
	p.once(ctx, nil, p.RestoreBase(total))
	floor := floats.Sum(p.Base.Errors) * (1 + param.PolishWorth)
	p.repeat(ctx, p.polishWork(), func() bool { return p.Total == 0 || p.N() > 100_000 && p.Total <= floor }, p.Polish(total))
}
