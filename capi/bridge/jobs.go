package bridge

import (
	"context"
	"runtime"
	"time"

	"github.com/localcc/localcc/engine"
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/fault"
	"github.com/localcc/localcc/linkage"
)

// pairs views the records whose buffers have this prefix.
func (r *request) pairs(prefix string, records int) linkage.Pairs {
	return linkage.Pairs{
		Records: records, Sources: buffer[int32](r, prefix+"sources"), Targets: buffer[int32](r, prefix+"targets"),
		Scores: buffer[float64](r, prefix+"weights"), Groups: buffer[int32](r, prefix+"groups"),
	}
}

// serveRecords does the tasks on records that need no graph, and reports whether this is one.
func (r *request) serveRecords(out *reply) (served bool, err error) {
	pairs, now := r.pairs("", r.Shape.Rows), buffer[int32](r, "now")
	before := linkage.Earlier{Pairs: r.pairs("earlier_", len(now)), Now: now, Components: buffer[int32](r, "components")}
	marked, order := buffer[bool](r, "marked"), buffer[int32](r, "order")
	labels, ids := buffer[int32](r, "labels"), buffer[int64](r, "ids")
	if r.views.Err != nil {
		return true, r.views.Err
	}
	switch r.Task {
	case "compare":
		isMismatch := r.Scoring.IsMismatch
		if rule := r.Graph.Symmetrize; rule != graph.Strict && rule != graph.Max { // any row may then decide whether a pair matches
			isMismatch = func(float64) bool { return false }
		}
		changes, err := linkage.Compare(before, pairs, isMismatch, runtime.GOMAXPROCS(0))
		put(out, "touched", changes.Touched)
		put(out, "restated", changes.Restated)
		return true, err
	case "around":
		part, records, err := pairs.Around(marked, order)
		put(out, "sources", part.Sources)
		put(out, "targets", part.Targets)
		put(out, "weights", part.Scores)
		put(out, "records", records)
		return true, err
	case "keep_ids":
		if len(labels) != len(ids) {
			return true, fault.Invalid("got %d labels and %d ids", len(labels), len(ids))
		}
		put(out, "ids", linkage.KeepIDs(labels, ids, r.NextID))
	case "weigh":
		weights := make([]float64, len(pairs.Scores))
		for i, score := range pairs.Scores {
			weights[i] = r.Scoring.Weight(score)
		}
		put(out, "weights", weights)
		out.Values["sure"] = linkage.Sure
	default:
		return false, nil
	}
	return true, nil
}

func (r *request) serveEntities(ctx context.Context, opts engine.Options, started time.Time, out *reply) error {
	g, err := r.pairs("", r.Shape.Rows).Graph(ctx, r.Scoring, r.Graph)
	if err != nil {
		return err
	}
	if r.Task == "assess" {
		assessment, err := engine.Assess(g, buffer[int32](r, "labels"), opts)
		put(out, "confidence", assessment.Confidence)
		put(out, "rival", assessment.Rival)
		return err
	}
	result, err := engine.Entities(ctx, g, remaining(opts, started))
	if result == nil {
		return err
	}
	result.Agreements = nil
	out.putResult(result.Result)
	out.Values["missing"] = g.Missing()
	put(out, "confidence", result.Confidence)
	put(out, "rival", result.Rival)
	put(out, "representative", result.Representative)
	put(out, "components", result.Components)
	bounds, proven, infeasible := make([]float64, len(result.Statuses)), make([]bool, len(result.Statuses)), make([]bool, len(result.Statuses))
	for c, status := range result.Statuses {
		bounds[c], proven[c], infeasible[c] = min(status.Bound, status.Value), status.Optimal, status.Infeasible
	}
	put(out, "bounds", bounds)
	put(out, "proven", proven)
	put(out, "infeasible", infeasible)
	out.putSizes(g)
	return err
}

func (r *request) serveCommunities(ctx context.Context, network *graph.Graph, opts engine.Options, out *reply) error {
	result, err := engine.Communities(ctx, network, r.Communities, opts)
	if result == nil {
		return err
	}
	out.putResult(result.Result)
	out.putGraph(result.Graph)
	out.putSizes(result.Graph)
	out.Values["missing"], out.Values["resolution"] = result.Graph.Missing(), result.Resolution
	out.Values["modularity"], out.Values["ceiling"], out.Values["components"] = result.Modularity, result.Ceiling, result.Components
	return err
}

// putSizes returns the sizes, unless all are 1.
func (r *reply) putSizes(g *graph.Graph) {
	if g.Sized() {
		sizes := make([]float64, g.N())
		for v := range sizes {
			sizes[v] = g.Size(int32(v))
		}
		put(r, "sizes", sizes)
	}
}
