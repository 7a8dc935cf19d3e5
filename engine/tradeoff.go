package engine

import (
	"context"
	"time"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/fault"
	"github.com/localcc/localcc/objective"
)

// Tradeoff returns at most so many results, from the least total error to the least worst error, none of
// which beats another on both. The objective must be minimax, whose vertex weights the total leaves out.
// If the tolerances are not met, there is one result. If ctx ends first, it returns the results so far
// together with the context's error.
func Tradeoff(ctx context.Context, g *graph.Graph, points int, opts Options) (results []*Result, err error) {
	defer fault.Recover(&err)
	r, err := newRun(g, opts, time.Now())
	switch {
	case err != nil:
		return nil, err
	case points < 2:
		return nil, fault.Invalid("n_points must be at least 2, got %d", points)
	case opts.Slack != nil:
		return nil, fault.Invalid("tradeoff has a point for every slack, so it takes none")
	}
	if err := r.checkTradeoff("tradeoff"); err != nil {
		return nil, err
	}
	limited, stop := r.limit(ctx, 1)
	defer stop()
	outcomes := r.call.Tradeoff(limited, points)
	last := len(outcomes) - 1
	for _, found := range outcomes[:last] { // the progress was that of the worst error, so it goes with the last
		result := r.writeUp(found)
		result.History = []Progress{{"polish", result.Value, result.LowerBound, time.Since(r.started), ""}}
		results = append(results, result)
	}
	return append(results, r.finish(outcomes[last])), ctx.Err()
}

func (r *run) checkTradeoff(name string) error {
	switch {
	case r.problem.Objective.Kind != objective.Minimax:
		return fault.Invalid(`%s trades the worst error against the total, so it needs objective="minimax"`, name)
	case r.opts.Method != Auto:
		return fault.Invalid(`%s needs a search; use method="auto"`, name)
	default:
		return nil
	}
}
