// Package engine is localcc's entry point: it checks the options, then plans and
// runs the methods. Nothing in it panics, prints or outlives a call.
package engine

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/localcc/localcc/bicluster"
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/fault"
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

// run is one call's problem and record.
type run struct {
	Options
	g       *graph.Graph
	o       *objective.Objective
	started time.Time
	history []Progress
}

// outcome is what a method hands back.
type outcome struct {
	labels     []int32
	bound      float64
	guarantee  float64
	infeasible bool
	relaxation *Relaxation
}

func newRun(g *graph.Graph, opts Options) (r *run, err error) {
	r = &run{Options: opts, g: g, started: time.Now()}
	if err := opts.check(g); err != nil {
		return nil, err
	}
	if len(opts.MustLink)+len(opts.CannotLink) > 0 {
		if r.g, err = g.WithLinks(opts.MustLink, opts.CannotLink); err != nil {
			return nil, err
		}
	}
	r.o, err = r.objective(g)
	return r, err
}

// limit ends ctx early enough to write up the result within the time limit.
func (r *run) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if r.TimeLimit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, r.started.Add(r.TimeLimit-r.passes()))
}

// passes is about the time that it takes to wind down and recount a result.
func (r *run) passes() time.Duration {
	return time.Duration(r.g.Pairs()+5*r.g.N()) * 40 * time.Nanosecond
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
	switch opts.Method {
	case LP:
		found, err = r.roundRelaxation(limited)
	case Pivot:
		found = r.pivot(limited)
	case Auto:
		found = r.auto(limited)
	}
	if err != nil {
		return nil, err
	}
	return r.result(found), ctx.Err()
}

func (r *run) pivot(ctx context.Context) outcome {
	found := outcome{bound: r.o.Value(make([]float64, r.g.N()))}
	rng := rand.New(rand.NewPCG(r.Seed, 0))
	if r.g.Bipartite() {
		found.labels = bicluster.Pivot(ctx, r.g, rng)
		return found
	}
	found.labels = rounding.Pivot(r.g, rng)
	if r.labelled() && r.o.Kind == objective.Total && r.VertexWeights == nil {
		found.guarantee = rounding.PivotFactor
	}
	return found
}

// labelled reports whether this is the problem for which factors are proven.
func (r *run) labelled() bool { return r.g.Labelled() && r.g.Links() == nil && r.o.Caps == nil }

func (r *run) result(found outcome) *Result {
	r.g.Links().Enforce(found.labels)
	graph.Renumber(found.labels)
	errs := r.g.Errors(found.labels)
	result := &Result{
		Labels: found.labels, Errors: errs, Agreements: r.g.Agreements(errs), Value: r.o.Value(errs),
		Guarantee: found.guarantee, OverTolerance: r.o.Over(errs), Relaxation: found.relaxation,
	}
	result.LowerBound = min(found.bound, result.Value)
	switch {
	case len(result.OverTolerance) == 0:
		result.Optimal = result.Gap() <= OptimalGap
	case found.infeasible:
		result.Feasibility = Infeasible
	default:
		result.Feasibility = Unknown
	}
	if result.Feasibility != Feasible { // a bound for clusterings within the caps says nothing of this one
		result.LowerBound = r.o.Value(make([]float64, len(errs)))
	}
	if factor := r.factor(); r.Method == Auto && r.labelled() && result.Value <= factor*result.LowerBound {
		result.Guarantee = factor
	}
	r.report("polish", result.Value, result.LowerBound)
	result.History = r.history
	return result
}

func (r *run) report(phase string, value, bound float64) {
	const longestHistory = 1000
	step := Progress{phase, value, bound, time.Since(r.started)}
	if len(r.history) == longestHistory {
		for i := range longestHistory / 2 {
			r.history[i] = r.history[2*i]
		}
		r.history = r.history[:longestHistory/2]
	}
	if r.history = append(r.history, step); r.Progress != nil {
		r.Progress(step)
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
