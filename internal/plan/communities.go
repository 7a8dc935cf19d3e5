package plan

import (
	"context"
	"slices"

	"github.com/localcc/localcc/graph"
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
	// Count is the number of communities that is wanted, or 0 for any. Components is the number of components of the
	// network, and so the fewest communities that there can be.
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
	c.amounts = communitiesFor(c.settings, r.WorstWeights != nil)
	var start []int32
	found.Model = r.Model
	if r.Count > 0 {
		found.Model, start, err = c.searchResolution(ctx, r)
		if err != nil {
			return found, err
		}
	}
	found.Problem = c.problem
	o, total, keepCount := c.problem.Objective, modularityOf(c.problem), r.Count > 0
	if o.Kind == objective.Total && o.Caps == nil && slices.Equal(o.Weights, total.Objective.Weights) {
		found.Outcome = c.quickly(ctx, start, keepCount, 1)
		found.TotalBound = found.Bound
		return found, nil
	}
	modular := c.subcall(total).quickly(ctx, start, keepCount, halfTime)
	found.TotalBound = modular.Bound
	switch next := slices.Clone(modular.Solution.Labels); {
	case r.WorstWeights == nil:
		found.Outcome = c.quickly(ctx, next, keepCount, 1)
	case c.settings.Fast && o.Over(modular.Solution.Errors) == nil && c.init == nil:
		found.Outcome = outcomeOf(c.problem, modular.Solution, 0)
	default:
		found.Outcome = c.quickly(ctx, next, keepCount, majorTime)
		c.lowerWorstCheaply(ctx, &found.Outcome, modular.Solution, r)
	}
	return found, nil
}

// modularityOf returns the problem whose optimum has the highest modularity within p's rules.
func modularityOf(p *problem.Problem) *problem.Problem {
	return p.With(objective.PlainTotal(p.N(), nil))
}

// quickly minimises the objective, from start unless that is nil. With keepCount, it keeps the start's number of
// clusters. The passes over the components get timeShare of the time that is left when they begin.
func (c *Call) quickly(ctx context.Context, start []int32, keepCount bool, timeShare float64) (found Outcome) {
	var whole *solver
	if c.settings.Fast || c.settings.Timed && start != nil {
		whole = c.solveFast(ctx, start, c.fastAmounts())
	} else {
		whole = c.start(ctx, start)
	}
	if whole.isUncappedTotal() && (start != nil || c.init != nil) {
		whole.once(ctx, whole.w.Multilevel(c.amounts.descent))
	}
	if c.settings.Fast {
		found = whole.outcome()
	} else {
		limited, stop := c.shareOfTime(ctx, timeShare)
		defer stop()
		found = c.byComponents(limited, whole, func(cs *components) { cs.communityPasses(limited) })
	}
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

// fastAmounts gives any objective but modularity the work that it would have in Cluster.
func (c *Call) fastAmounts() amounts {
	if o := c.problem.Objective; o.Kind == objective.Total && o.Caps == nil {
		return fastCommunities
	}
	return fast
}

func countClusters(labels []int32) int { return graph.Renumber(slices.Clone(labels)) }
