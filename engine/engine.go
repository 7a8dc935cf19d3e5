// Package engine is localcc's entry point: it checks the options, then plans and
// runs the methods. Nothing in it panics, prints or outlives a call.
package engine

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"github.com/localcc/localcc/bicluster"
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/fault"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
	"github.com/localcc/localcc/rounding"
)

// The kinds of error, for errors.Is. A cancelled call returns its context's error.
var (
	ErrInvalid  = fault.ErrInvalid
	ErrMemory   = fault.ErrMemory
	ErrCallback = fault.ErrCallback
	ErrInternal = fault.ErrInternal
)

// run is one call's problem and record.
type run struct {
	opts Options
	*problem.Problem
	budgets param.Budgets
	// warm, unless nil, is a clustering with a low total error that the rules allow. It saves the descent.
	warm    []int32
	started time.Time
	history []Progress
	// proven is a bound on the whole from its start. Its components begin again from none.
	proven float64
	// forward, unless nil, takes the reports of a run on a kernel.
	forward func(by portfolio.Label, value, bound float64)
}

// outcome is what a method hands back.
type outcome struct {
	labels    []int32
	bound     float64
	guarantee float64
	// leastTotal is that of the start, or of the best clustering for the total.
	leastTotal float64
	// optimal is set by a method with its own proof, whatever the bound.
	optimal, infeasible bool
	relaxation          *Relaxation
	stats               portfolio.Stats
}

func newRun(g *graph.Graph, opts Options) (*run, error) {
	started := time.Now()
	if err := opts.check(g); err != nil {
		return nil, err
	}
	p, err := opts.problem(g)
	r := &run{opts: opts, Problem: p, budgets: param.Standard, started: started}
	if g.Dense() && g.Pairs() > param.CachedPairs {
		r.budgets = param.LargeMatrix
	}
	return r, err
}

// limit ends ctx early enough to write up the result within the time limit.
func (r *run) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if r.opts.TimeLimit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, r.started.Add(r.opts.TimeLimit-r.windDown()))
}

// windDown is about the time that it takes to wind down and recount a result.
func (r *run) windDown() time.Duration {
	return time.Duration(r.Size()+3*int64(r.N())) * param.WindDownWork * time.Nanosecond
}

// Cluster clusters g. If ctx ends first, it returns the best result so far
// together with the context's error.
func Cluster(ctx context.Context, g *graph.Graph, opts Options) (result *Result, err error) {
	defer fault.Recover(&err)
	r, err := newRun(g, opts)
	if err != nil {
		return nil, err
	}
	limited, stop := r.limit(ctx)
	defer stop()
	var found outcome
	switch {
	case opts.hasSlack():
		if err = r.checkTradeoff("slack"); err == nil {
			found = r.withinSlack(limited, *opts.Slack)
		}
	case opts.Method == LP:
		found, err = r.roundRelaxation(limited)
	case opts.Method == Pivot:
		found = r.pivot(limited)
	default:
		found = r.auto(limited)
	}
	if err != nil {
		return nil, err
	}
	return r.pricedResult(found), ctx.Err()
}

func (r *run) pivot(ctx context.Context) outcome {
	found := outcome{bound: r.Least()}
	rng := rand.New(rand.NewPCG(r.opts.Seed, 0))
	if r.Graph.Bipartite() {
		found.labels = bicluster.Pivot(ctx, r.Graph, rng)
		return found
	}
	found.labels = rounding.Pivot(r.Graph, rng)
	if r.Labelled() && r.Objective.Kind == objective.Total && r.opts.VertexWeights == nil {
		found.guarantee = rounding.PivotFactor
	}
	return found
}

func (r *run) result(found outcome) *Result {
	r.Rules.Repair(found.labels)
	graph.Renumber(found.labels)
	errs := r.Graph.Errors(found.labels)
	result := &Result{
		Labels: found.labels, Errors: errs, Agreements: r.Graph.Agreements(errs), Value: r.Objective.Value(errs),
		Guarantee: found.guarantee, OverTolerance: r.Objective.Over(errs), Relaxation: found.relaxation, Stats: found.stats.Table(),
	}
	result.LowerBound, result.LeastTotal = min(found.bound, result.Value), math.NaN()
	const roundingError = 1e-13 // the bound is joined over components, and the value is recounted in another order
	if found.optimal && Gap(result.Value, found.bound) <= roundingError {
		result.LowerBound = result.Value
	}
	switch {
	case len(result.OverTolerance) == 0:
		result.Optimal = found.optimal || r.Meets(result.Value, result.LowerBound)
	case found.infeasible:
		result.Feasibility = Infeasible
	default:
		result.Feasibility = Unknown
	}
	if result.Feasibility != Feasible { // a bound for clusterings within the caps says nothing of this one
		result.LowerBound = r.Least()
	}
	if factor := r.factor(); r.opts.Method == Auto && r.Labelled() && result.Value <= factor*result.LowerBound {
		result.Guarantee = factor
	}
	r.report(portfolio.Label{Phase: "polish"}, result.Value, result.LowerBound)
	result.History = r.history
	return result
}

// pricedResult adds what a low worst error has cost in total error.
func (r *run) pricedResult(found outcome) *Result {
	result := r.result(found)
	if r.opts.Method == Auto && r.Objective.Kind == objective.Minimax {
		result.LeastTotal = min(found.leastTotal, result.Total())
	}
	return result
}

func (r *run) report(by portfolio.Label, value, bound float64) {
	if r.forward != nil {
		r.forward(by, value, bound)
		return
	}
	if r.proven > 0 {
		bound = max(bound, min(r.proven, value))
	}
	step := Progress{by.Phase, value, bound, time.Since(r.started), by.Name}
	if len(r.history) == param.LongestHistory {
		for i := range param.LongestHistory / 2 {
			r.history[i] = r.history[2*i]
		}
		r.history = r.history[:param.LongestHistory/2]
	}
	if r.history = append(r.history, step); r.opts.Progress != nil {
		r.opts.Progress(step)
	}
}

// Errors returns the error vector of a clustering with labels of any values.
func Errors(g *graph.Graph, labels []int32) ([]float64, error) {
	if len(labels) != g.N() {
		return nil, fault.Invalid("got %d labels, but the graph has %d vertices", len(labels), g.N())
	}
	return g.Errors(graph.Compact(labels)), nil
}

// Explain returns the vertices whose pair with v is violated, and the signed
// weights of those pairs.
func Explain(g *graph.Graph, labels []int32, v int) (others []int32, weights []float64, err error) {
	if len(labels) != g.N() || v < 0 || v >= g.N() {
		return nil, nil, fault.Invalid("got vertex %d and %d labels, but the graph has %d vertices", v, len(labels), g.N())
	}
	others, weights = g.Violations(labels, int32(v))
	return others, weights, nil
}
