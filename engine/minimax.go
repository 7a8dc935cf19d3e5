package engine

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// startMinimax makes the fast start. The caps must be met.
func (p *plan) startMinimax(ctx context.Context) {
	p.CountPeak(true)
	p.once(ctx, p.Solved, p.HubClusters(p.WorstError()))
}

// boundMinimax tries the quick rules, and secures the guarantee if their bound does not.
func (p *plan) boundMinimax(ctx context.Context) {
	p.once(ctx, p.Solved, p.WorstErrorRules())
	p.once(ctx, p.Solved, p.Backtracking())
	p.once(ctx, nil, p.FactorThree(&p.withinFactor))
}

// startAndBound is both of those, side by side.
func (p *plan) startAndBound(ctx context.Context) {
	p.CountPeak(true)
	p.once(ctx, p.Solved, p.HubClusters(p.WorstError()), p.WorstErrorRules())
	p.once(ctx, p.Solved, p.Backtracking())
	p.once(ctx, nil, p.FactorThree(&p.withinFactor))
}

// lowerPeak searches for a lower worst error while the branch and bound raises its bound.
func (p *plan) lowerPeak(ctx context.Context, work int64) {
	if p.CountPeak(true); p.primalDual == nil {
		peak := p.WorstError()
		p.primalDual = []portfolio.Subsolver{p.WorstErrorTree(peak), p.PeakSearch(peak), p.PartBounds(), p.PartSearch()}
	}
	p.run(ctx, portfolio.Stage{Subsolvers: p.primalDual, Work: work, Patience: p.patience(param.ProofPatience), Done: p.Solved})
}

// minimax goes on from the start and the rules. It has no LP, whose bound the trees always beat.
func (p *plan) minimax(ctx context.Context) {
	if p.endless {
		p.lowerPeak(ctx, portfolio.Unlimited)
	} else {
		p.lowerPeak(ctx, p.Effort)
	}
}

// polish lowers the total error, and keeps the worst within the floor.
func (p *plan) polish(ctx context.Context) {
	p.CountPeak(false)
	p.primalDual = nil
	if p.enumerate(ctx); p.leastTotalAt == p.Floor || effort.Ended(ctx) {
		return
	}
	if p.turns == 0 { // it was below the value from the start, so that is hardly a limit
		p.anneal(ctx, p.Effort, param.FirstPatience, func() bool { return p.Total == 0 })
		return
	}
	total := p.TotalUnderPeak()
	p.once(ctx, nil, p.RestoreBase(total))
	// Where the effort pays for only a few rounds, each is long, and has to stand to gain something.
	enough := 0.0
	if p.Effort < param.ShortPolishPasses*p.Size() {
		enough = floats.Sum(p.Base.Errors) * (1 + param.PolishWorth)
	}
	done := func() bool { return p.Total <= enough }
	run := func(s portfolio.Subsolver, share float64) {
		p.run(ctx, portfolio.Stage{Subsolvers: []portfolio.Subsolver{s}, Work: p.share(share), Patience: p.patience(param.PolishPatience), Done: done})
	}
	if p.Effort >= param.ShortPolishPasses*p.Size() {
		run(p.CappedPolish(total), param.CappedPolishShare)
	}
	run(p.Polish(total), 1-param.CappedPolishShare)
}
