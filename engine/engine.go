// Package engine is localcc's entry point. It checks the options, states the problem, has it solved, and writes up
// the result. Nothing in it panics, prints or outlives a call.
package engine

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/localcc/localcc/bicluster"
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/fault"
	"github.com/localcc/localcc/internal/plan"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/rounding"
)

// The kinds of error, for errors.Is. A cancelled call returns its context's error.
var (
	ErrInvalid  = fault.ErrInvalid
	ErrMemory   = fault.ErrMemory
	ErrCallback = fault.ErrCallback
	ErrInternal = fault.ErrInternal
)

// Cluster clusters g. If ctx ends first, it returns the best result so far together with the context's error.
func Cluster(ctx context.Context, g *graph.Graph, opts Options) (result *Result, err error) {
	defer fault.Recover(&err)
	r, err := newRun(g, opts, time.Now())
	if err != nil {
		return nil, err
	}
	limited, stop := r.limit(ctx, 1)
	defer stop()
	var found plan.Outcome
	var relaxation *Relaxation
	switch {
	case opts.hasSlack():
		if err := r.checkTradeoff("slack"); err != nil {
			return nil, err
		}
		found = r.call.WithinSlack(limited, *opts.Slack)
	case opts.Method == LP:
		relaxation, err = r.relax(limited)
		if err != nil {
			return nil, err
		}
		found = r.round(relaxation)
	case opts.Method == Pivot:
		found = r.pivot(limited)
	default:
		found = r.call.Cluster(limited)
	}
	result = r.finish(found)
	result.Relaxation = relaxation
	return result, ctx.Err()
}

func (r *run) pivot(ctx context.Context) plan.Outcome {
	p := r.problem
	rng := rand.New(rand.NewPCG(r.opts.Seed, 0))
	if p.Graph.Bipartite() {
		return plan.NewOutcome(p, bicluster.Pivot(ctx, p.Graph, rng), p.Least())
	}
	found := plan.NewOutcome(p, rounding.Pivot(p.Graph, rng), p.Least())
	if p.Labelled() && p.Objective.Kind == objective.Total && r.opts.VertexWeights == nil {
		found.Guarantee = rounding.PivotFactor
	}
	return found
}
