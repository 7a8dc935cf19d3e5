package plan

import (
	"context"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/community"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
)

// CommunityRequest says which communities to look for. The call's problem is on the graph of its Model.
type CommunityRequest struct {
	Network *graph.Graph
	Model   *community.Model
	// ProblemOn states the call's problem on the graph of another model.
	ProblemOn func(*graph.Graph) (*problem.Problem, error)
	// Count is the number of communities that is wanted, or 0. There can be no fewer than Components.
	Count, Components int
	// WorstWeights, unless nil, asks for a lower worst error under these vertex weights, at little cost in value.
	WorstWeights []float64
}

// CommunityOutcome is an Outcome of Problem, which is on the graph of Model.
type CommunityOutcome struct {
	Outcome
	Problem *problem.Problem
	Model   *community.Model
	// TotalBound is a lower bound on the total error, and so gives a ceiling on modularity.
	TotalBound float64
}

// Communities first maximises modularity, by minimising the total error, and goes on from there to the objective.
func (c *Call) Communities(ctx context.Context, r CommunityRequest) (found CommunityOutcome, err error) {
	c.amounts = communities
	var start []int32
	found.Model = r.Model
	if r.Count > 0 {
		found.Model, start, err = c.searchResolution(ctx, r)
		if err != nil {
			return found, err
		}
	}
	found.Problem = c.problem
	searchShare := 1.0
	if r.WorstWeights != nil {
		searchShare = majorTime
	}
	searching, stop := c.shareOfTime(ctx, searchShare)
	defer stop()

	o, total := c.problem.Objective, modularityOf(c.problem)
	if o.Kind == objective.Total && o.Caps == nil && slices.Equal(o.Weights, total.Objective.Weights) {
		found.Outcome = c.quickly(searching, start, r.Count > 0)
		found.TotalBound = found.Bound
		return found, nil
	}
	starting, stop := c.shareOfTime(searching, halfTime)
	defer stop()
	modular := c.subcall(total).quickly(starting, start, r.Count > 0)
	found.TotalBound = modular.Bound
	found.Outcome = c.quickly(searching, slices.Clone(modular.Solution.Labels), r.Count > 0)
	if r.WorstWeights != nil {
		c.lowerWorstCheaply(ctx, &found.Outcome, modular.Solution, r)
	}
	return found, nil
}

// modularityOf returns the problem whose optimum has the highest modularity within p's rules.
func modularityOf(p *problem.Problem) *problem.Problem {
	return p.With(objective.PlainTotal(p.N(), nil))
}

// quickly minimises the objective, from start unless that is nil. With keepCount, it keeps the start's number of
// clusters.
func (c *Call) quickly(ctx context.Context, start []int32, keepCount bool) Outcome {
	found := c.byComponents(ctx, c.startCommunities(ctx, start), func(cs *components) {
		cs.constraintPasses(ctx)
		if c.problem.Objective.Kind == objective.Minimax {
			cs.minimaxPasses(ctx)
			return
		}
		cs.pass(ctx, cs.list(cs.improvable), pass{step: (*solver).lowerSumQuickly})
		cs.useTimeLeft(ctx)
	})
	if count := countClusters(start); keepCount && countClusters(found.Solution.Labels) != count {
		better := portfolio.NewIncumbent(c.problem, c.problem.Evaluate(start))
		merged := community.MergeDownTo(ctx, c.problem, found.Solution.Labels, count)
		if countClusters(merged) == count {
			better.Submit(c.problem.Evaluate(merged))
		}
		found.replace(c.problem, better.Best)
	}
	return found
}

func (c *Call) startCommunities(ctx context.Context, start []int32) *solver {
	if start != nil {
		return c.startFrom(ctx, start)
	}
	return c.startByDescent(ctx)
}

func countClusters(labels []int32) int { return graph.Renumber(slices.Clone(labels)) }

// lowerWorstCost is the share of the value that may be given up for a lower worst error. Clusterings that close are
// equally accurate, and differ in the worst error by about a tenth.
const lowerWorstCost = 0.01

// lowerWorstBy holds the shares by which the worst error is tried below that of the highest modularity, until one
// succeeds. Going further costs accuracy on graphs with hubs.
var lowerWorstBy = []float64{0.1, 0.05, 0.02}

// lowerWorstCheaply looks for a clustering with a lower worst error than found has, and hardly a higher value.
// The clustering with the highest modularity is modular.
func (c *Call) lowerWorstCheaply(ctx context.Context, found *Outcome, modular problem.Solution, r CommunityRequest) {
	p, o := c.problem, c.problem.Objective
	if o.Over(found.Solution.Errors) != nil {
		return
	}
	minimax := &objective.Objective{Weights: r.WorstWeights, Caps: o.Caps}
	mostValue := found.Value * (1 + lowerWorstCost)
	consider := func(other problem.Solution) {
		keepsCount := r.Count == 0 || countClusters(other.Labels) == countClusters(found.Solution.Labels)
		affordable := o.Value(other.Errors) <= mostValue && o.Over(other.Errors) == nil
		if keepsCount && affordable && minimax.Worst(other.Errors) < minimax.Worst(found.Solution.Errors) {
			found.replace(p, other)
		}
	}
	consider(modular)
	for _, share := range lowerWorstBy {
		level := minimax.Worst(modular.Errors) * (1 - share)
		if minimax.Worst(found.Solution.Errors) <= level || effort.Ended(ctx) {
			return
		}
		capped := &objective.Objective{Spec: o.Spec, Weights: o.Weights, Caps: minimax.Capped(level).Caps}
		s := c.newSolver(p.With(capped), found.Solution)
		s.w.Work = s.share(lowerWorstShare)
		stage := portfolio.Stage{Work: s.w.Work, Patience: s.patience(shortPatience), Optional: !c.settings.Timed}
		s.run(ctx, stage, s.w.CapRepair())
		consider(s.incumbent.Best)
	}
}
