package engine

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/localcc/localcc/bicluster"
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/fault"
	"github.com/localcc/localcc/internal/community"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// CommunityOptions say which communities to look for. Give fields by name.
type CommunityOptions struct {
	// Resolution is modularity's; a higher one gives smaller communities. 0 means 1.
	Resolution float64
	// Clusters, unless 0, is the number of communities to search the resolution for.
	Clusters int
	// Balanced divides each vertex's weight by the root of its degree, so that the hubs alone do not decide
	// a norm. It then lowers the worst error, for as long as that costs the objective little.
	Balanced bool
}

// CommunityResult is a Result on the weights of modularity.
type CommunityResult struct {
	*Result
	// Graph has those weights.
	Graph      *graph.Graph
	Resolution float64
	// Modularity is at that resolution. No clustering within the constraints is above Ceiling.
	Modularity, Ceiling float64
	// Components is the number of them in the network. No community spans two.
	Components int
}

// Communities clusters a network, whose listed pairs are its edges. It first minimises the
// total error, which is to maximise modularity, and goes on from there to the objective.
// If ctx ends first, it returns the best result so far together with the context's error.
func Communities(ctx context.Context, network *graph.Graph, wanted CommunityOptions, opts Options) (result *CommunityResult, err error) {
	defer fault.Recover(&err)
	started := time.Now()
	if err := cmp.Or(opts.refuseSlack("communities"), opts.check(network)); err != nil {
		return nil, err
	}
	if network = network.AsLists(); opts.Method != Auto {
		return nil, fault.Invalid(`communities needs method="auto"`)
	}
	if wanted.Clusters < 0 || wanted.Clusters > network.N() {
		return nil, fault.Invalid("n_clusters is %d, but the graph has %d vertices", wanted.Clusters, network.N())
	}
	model, err := community.New(network, cmp.Or(wanted.Resolution, 1))
	if err != nil {
		return nil, err
	}
	r, err := newRun(model.Graph, opts)
	if err != nil {
		return nil, err
	}
	stated := r.Objective.Weights
	if wanted.Balanced {
		r.opts.VertexWeights = byDegree(network, opts)
		if r.Problem, err = r.opts.problem(model.Graph); err != nil {
			return nil, err
		}
	}
	if r.started, r.budgets = started, param.Communities; opts.TimeLimit > 0 {
		r.budgets.Packing = param.Standard.Packing
	}
	limited, stop := r.limit(ctx)
	defer stop()
	s := &communitySearch{run: r, network: network, model: model, count: wanted.Clusters, components: network.Components(nil).Len()}
	if s.count > 0 {
		if err := s.searchResolution(limited); err != nil {
			return nil, err
		}
	}
	searching := limited
	if wanted.Balanced {
		searching, stop = s.settings().Share(limited, 1-param.LowerWorstTimeShare)
		defer stop()
	}
	found, leastTotal, err := s.solve(searching)
	if err != nil {
		return nil, err
	}
	if wanted.Balanced {
		s.lowerWorst(limited, &found, stated)
	}
	result = &CommunityResult{Result: s.result(found), Graph: s.model.Graph, Resolution: s.model.Resolution, Components: s.components}
	result.Modularity = s.model.Modularity(result.Total())
	result.Ceiling = max(result.Modularity, s.model.Modularity(leastTotal))
	return result, ctx.Err()
}

// byDegree returns the vertex weights over the root of each degree.
func byDegree(network *graph.Graph, opts Options) []float64 {
	lo, hi := opts.Side.Span(network)
	weights := slices.Repeat([]float64{1}, hi-lo)
	copy(weights, opts.VertexWeights)
	for i := range weights {
		if degree := network.Positive(int32(lo + i)); degree > 0 {
			weights[i] /= math.Sqrt(degree)
		}
	}
	return weights
}

// communitySearch is a run on the model of a network, and the runs that lead up to it.
type communitySearch struct {
	*run
	network *graph.Graph
	model   *community.Model
	// count is the number of communities that is wanted, or 0, and components the least that there can be.
	count, components int
}

// forTotal returns a silent run that maximises modularity on a model, within the constraints.
func (s *communitySearch) forTotal(model *community.Model) (*run, error) {
	opts := s.opts
	opts.Objective, opts.VertexWeights, opts.Side = objective.Spec{Kind: objective.Total}, nil, bicluster.Both
	opts.Tolerances, opts.MaxError, opts.Progress = nil, nil, nil
	r, err := newRun(model.Graph, opts)
	if err != nil {
		return nil, err
	}
	r.budgets, r.warm = s.budgets, s.warm
	return r, nil
}

// solve returns the outcome under the objective, and a lower bound on the total.
func (s *communitySearch) solve(ctx context.Context) (found outcome, leastTotal float64, err error) {
	total, err := s.forTotal(s.model)
	if err != nil {
		return found, 0, err
	}
	if o := s.Objective; o.Kind == objective.Total && o.Caps == nil && slices.Equal(o.Weights, total.Objective.Weights) {
		found = s.autoWithCount(ctx, s.run)
		return found, found.bound, nil
	}
	limited, stop := s.settings().Share(ctx, param.ModularityTimeShare)
	defer stop()
	first := s.autoWithCount(limited, total)
	s.warm = first.labels
	found = s.autoWithCount(ctx, s.run)
	found.stats.Add(first.stats)
	return found, first.bound, nil
}

// autoWithCount is r.auto, but keeps the number of communities that r starts with if one is wanted.
func (s *communitySearch) autoWithCount(ctx context.Context, r *run) outcome {
	found := r.auto(ctx)
	found.bound = min(found.bound, r.Objective.Value(r.Graph.Errors(found.labels)))
	count := countOf(r.warm)
	if s.count == 0 || countOf(found.labels) == count {
		return found
	}
	best := portfolio.NewIncumbent(r.Problem, r.Evaluate(r.warm))
	if merged := community.MergeDownTo(ctx, r.Problem, found.labels, count); countOf(merged) == count {
		best.Submit(r.Evaluate(merged))
	}
	found.labels, found.optimal = best.Best.Labels, false
	return found
}

func countOf(labels []int32) int { return graph.Renumber(slices.Clone(labels)) }

// lowerWorst tries caps some way below the worst error that the highest modularity has, and keeps each
// clustering that lowers the worst error while the value rises little. The weights say what is worst.
func (s *communitySearch) lowerWorst(ctx context.Context, found *outcome, weights []float64) {
	o, best, peak := s.Objective, s.Evaluate(found.labels), &objective.Objective{Weights: weights, Caps: s.Objective.Caps}
	if o.Over(best.Errors) != nil || s.warm == nil {
		return
	}
	modular, most := s.Evaluate(s.warm), o.Value(best.Errors)*(1+param.LowerWorstCost)
	consider := func(other problem.Solution) {
		sameCount := s.count == 0 || countOf(other.Labels) == countOf(best.Labels)
		if sameCount && peak.Worst(other.Errors) < peak.Worst(best.Errors) && o.Value(other.Errors) <= most && o.Over(other.Errors) == nil {
			best, found.labels, found.optimal = other, other.Labels, false
		}
	}
	consider(modular)
	work := int64(param.LowerWorstShare * float64(s.budgets.Effort.For(s.Size())))
	if work < problem.RecountWork*s.Size() && !s.settings().Timed { // not even one round is affordable
		return
	}
	for _, share := range param.LowerWorstBy {
		limit := peak.Worst(modular.Errors) * (1 - share)
		if peak.Worst(best.Errors) <= limit || effort.Ended(ctx) {
			return
		}
		capped := &objective.Objective{Spec: o.Spec, Weights: o.Weights, Caps: peak.Capped(limit).Caps}
		p := newPlan(portfolio.NewIncumbent(s.With(capped), best), s.settings(), s.budgets)
		p.Effort = work
		p.run(ctx, portfolio.Stage{Subsolvers: []portfolio.Subsolver{p.CapRepair()}, Work: work, Patience: p.patience(param.PolishPatience)})
		found.stats.Add(p.scheduler.Stats)
		consider(p.Best)
	}
}
