package engine

import (
	"context"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// minimiseSum handles every objective but minimax: a first search, a packing, and then
// searches side by side with the cutting planes and the branch and cut.
func (p *plan) minimiseSum(ctx context.Context) {
	defer p.CloseTree()
	first, stop := p.Share(ctx, param.FirstSearchTimeShare)
	defer stop()
	p.startSum(first)
	bounding, stop := p.Share(ctx, param.BoundTimeShare)
	defer stop()
	p.pack(bounding)
	for work := p.proofEffort(); !p.Solved() && !effort.Ended(ctx); work = min(2*work, portfolio.Unlimited/4) {
		switch proving := p.proofWork(work); {
		case !p.CanProve(proving):
			p.search(ctx, work, p.searchPatience())
		case p.searchesFirst():
			p.search(ctx, work, p.searchPatience())
			p.prove(ctx, proving/portfolio.Cores) // it has one task
		default:
			p.prove(ctx, work, p.BesideBound(p.sumSearches()))
		}
		if p.once(ctx, p.Solved, p.Enumeration(work, new(bool))); !p.endless {
			return
		}
	}
}

// searchesFirst reports whether the effort is so small that the search needs all of it.
func (p *plan) searchesFirst() bool { return p.budgets.Frugal && !p.endless }

// proofWork is what the bounds get of so much work.
func (p *plan) proofWork(work int64) int64 {
	if p.searchesFirst() {
		return int64(param.ProofAfterSearch * float64(work))
	}
	return work
}

func (p *plan) searchPatience() param.Budget {
	if p.anneals() {
		return param.AnnealingPatience
	}
	return param.SearchPatience
}

// prove runs the cutting planes and the branch and cut, beside any searches.
func (p *plan) prove(ctx context.Context, work int64, searches ...portfolio.Subsolver) {
	if p.Solved() {
		return
	}
	patience := param.ProofPatience
	if p.budgets.ValueOnly {
		patience = p.searchPatience()
	}
	p.run(ctx, portfolio.Stage{
		Subsolvers: append(searches, p.Proofs()...), Work: work, Patience: p.patience(patience), ValueOnly: p.budgets.ValueOnly, Done: p.Solved,
	})
}

// proofEffort is the effort less what a large total's start and packing have taken.
func (p *plan) proofEffort() int64 {
	if !p.anneals() || p.budgets.Frugal || p.Size() < param.PackedBesideSearch {
		return p.Effort
	}
	return max(p.share(param.LeastProofShare), p.Effort-param.StartWork*p.Size())
}

// sumSearches takes turns among the searches that suit the problem.
func (p *plan) sumSearches() portfolio.Subsolver {
	if p.searches == nil {
		p.searches = p.Rotation(p.budgets.Contracts)
	}
	return p.searches
}

// search runs the searches for a sum on all threads.
func (p *plan) search(ctx context.Context, work int64, patience param.Budget) {
	switch {
	case !p.budgets.Frugal:
		p.run(ctx, portfolio.Stage{Subsolvers: []portfolio.Subsolver{p.sumSearches()}, Work: work, Patience: p.patience(patience), Done: p.Solved})
	case p.anneals():
		p.anneal(ctx, work, patience, p.Solved)
	default:
		p.searchSum(ctx, work, patience)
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
		if p.multilevel(ctx); p.budgets.Frugal || p.Size() < param.PackedBesideSearch {
			p.search(ctx, work, param.FirstPatience)
		}
	case o.Kind == objective.Total && !p.budgets.Frugal:
		p.search(ctx, work, param.FirstPatience)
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
	if p.searchesFirst() && work < problem.RecountWork*p.Size() {
		return
	}
	p.run(ctx, portfolio.Stage{Subsolvers: []portfolio.Subsolver{p.SumSearch()}, Work: work, Patience: p.patience(patience), Done: p.Solved})
}

func (p *plan) anneal(ctx context.Context, work int64, patience param.Budget, done func() bool) {
	if p.searchesFirst() && work < param.ShortestCooling*p.Size() {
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

// pack bounds a sum by a packing of conflicts, unless it is a matching. A large total has a round of search beside it.
func (p *plan) pack(ctx context.Context) {
	if p.packed || p.Solved() {
		return
	}
	large := p.Size() >= param.PackedBesideSearch
	if p.Objective.Kind == objective.Total {
		p.once(ctx, nil, p.Matching())
	}
	packing, proving := p.budgets.Packing.For(p.Size()), p.proofWork(p.proofEffort())
	if p.endless {
		proving = int64(min(effort.TimeLeft(ctx), portfolio.Unlimited/4))
		packing = max(packing, proving)
	}
	subsolvers := []portfolio.Subsolver{p.Packing(packing, large && p.CanProve(proving))}
	if large && p.anneals() && !p.budgets.Frugal {
		subsolvers = append(subsolvers, p.BesideBound(p.sumSearches()))
	}
	p.run(ctx, portfolio.Stage{Subsolvers: subsolvers, Rounds: 1, Done: p.Solved})
	p.packed = !effort.Ended(ctx)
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
