package bridge

import (
	"context"
	"encoding/json"
	"strings"
	"time"

	"github.com/localcc/localcc/bicluster"
	"github.com/localcc/localcc/capi"
	"github.com/localcc/localcc/engine"
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/fault"
	"github.com/localcc/localcc/internal/base/memory"
	"github.com/localcc/localcc/linkage"
	"github.com/localcc/localcc/objective"
)

// request mirrors what python/src/localcc/_request.py writes.
type request struct {
	Task   string
	Shape  graph.Shape
	Matrix bool
	Graph  graph.Options

	Objective       objective.Kind
	P               float64
	K               int
	Side            bicluster.Side
	Method          engine.Method
	Rounding        engine.Rounding
	Tol, MaxError   *float64
	Slack           *float64
	TimeLimit       float64
	Seed            uint64
	Workers, Vertex int
	MaxSize, Points int
	Verbose         bool

	Scoring     linkage.Scoring
	NextID      int64
	Communities engine.CommunityOptions

	// Buffers maps a name to an address and a number of values.
	Buffers map[string][2]uint64
	views   capi.Views
}

func buffer[T any](r *request, name string) []T {
	found, ok := r.Buffers[name]
	if !ok {
		return nil
	}
	return capi.View[T](&r.views, name, pointer(found[0]), int64(found[1]))
}

func serve(ctx context.Context, job *capi.Job, text string, out *reply) error {
	started := time.Now()
	var r request
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&r); err != nil {
		return fault.Invalid("an option is out of range: %v", err)
	}
	labels, distances := buffer[int32](&r, "labels"), buffer[float64](&r, "distances")
	entries, opts := r.entries(), r.options()
	r.Graph.Sizes, r.Graph.Storage = buffer[float64](&r, "sizes"), buffer[float64](&r, "storage")
	if r.views.Err != nil {
		return r.views.Err
	}
	if served, err := r.serveRecords(out); served {
		return err
	}
	job.Connect(&opts, r.Verbose)
	switch r.Task {
	case "entities", "assess":
		return r.serveEntities(ctx, opts, started, out)
	case "memory_limit":
		out.Values["bytes"] = memory.Default()
		return nil
	case "round":
		labels, err := engine.Round(ctx, distances, r.Shape, r.Side, r.Rounding)
		put(out, "labels", labels)
		return err
	}
	g, err := graph.Build(ctx, entries, r.Graph)
	if err != nil {
		return err
	}
	if r.Task == "cluster" || r.Task == "tradeoff" {
		out.putGraph(g)
	}
	opts = remaining(opts, started)
	out.Values["missing"], out.Values["has_negative"] = g.Missing(), g.HasNegative()
	var errs []float64
	switch r.Task {
	case "cluster":
		result, err := engine.Cluster(ctx, g, opts)
		out.putResult(result)
		return err
	case "tradeoff":
		results, err := engine.Tradeoff(ctx, g, r.Points, opts)
		out.putResults(results)
		return err
	case "communities":
		return r.serveCommunities(ctx, g, opts, out)
	case "place":
		labels, err = engine.Place(g, labels)
		put(out, "labels", labels)
	case "relax":
		x, err := engine.Relax(ctx, g, opts)
		out.putRelaxation(x)
		return err
	case "explain":
		labels, errs, err = engine.Explain(g, labels, r.Vertex)
		put(out, "others", labels)
	case "errors":
		errs, err = engine.Errors(g, labels)
	case "fractional_errors":
		errs, err = engine.FractionalErrors(ctx, g, distances)
	default:
		err = fault.Invalid("unknown task %q", r.Task)
	}
	put(out, "errors", errs)
	return err
}

// remaining takes the time that has passed off a time limit.
func remaining(opts engine.Options, started time.Time) engine.Options {
	if opts.TimeLimit > 0 {
		opts.TimeLimit = max(1, opts.TimeLimit-time.Since(started))
	}
	return opts
}

func (r *request) entries() graph.Entries {
	weights := buffer[float64](r, "weights")
	if offsets := buffer[int64](r, "offsets"); offsets != nil {
		return graph.CSR(r.Shape, offsets, buffer[int32](r, "targets"), weights)
	}
	if sources := buffer[int32](r, "sources"); sources != nil {
		entries := graph.List(r.Shape, sources, buffer[int32](r, "targets"), weights)
		entries.Matrix = r.Matrix
		return entries
	}
	return graph.Dense(r.Shape, weights)
}

func (r *request) options() engine.Options {
	return engine.Options{
		Objective: objective.Spec{Kind: r.Objective, P: r.P, K: r.K}, Side: r.Side,
		VertexWeights: buffer[float64](r, "vertex_weights"), Tolerances: buffer[float64](r, "tolerances"), MaxError: r.MaxError,
		MustLink: buffer[graph.Pair](r, "must_link"), CannotLink: buffer[graph.Pair](r, "cannot_link"),
		Groups: buffer[int32](r, "groups"), MaxSize: r.MaxSize, Slack: r.Slack,
		Method: r.Method, Rounding: r.Rounding, Tol: r.Tol, Init: buffer[int32](r, "init"),
		TimeLimit: r.views.TimeLimit(r.TimeLimit), Seed: r.Seed, Workers: r.Workers, MemoryLimit: r.Graph.MemoryLimit,
	}
}
