package engine

import (
	"context"
	"time"

	"github.com/localcc/localcc/bicluster"
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/fault"
	"github.com/localcc/localcc/internal/base/memory"
	"github.com/localcc/localcc/internal/plan"
	"github.com/localcc/localcc/lpform"
	"github.com/localcc/localcc/portfolio"
)

// Relax solves the fractional problem. If ctx ends first, it returns the best
// metric and bound so far together with the context's error.
func Relax(ctx context.Context, g *graph.Graph, opts Options) (x *Relaxation, err error) {
	defer fault.Recover(&err)
	if err := opts.refuseSlack("relax"); err != nil {
		return nil, err
	}
	opts.Method = LP
	r, err := newRun(g, opts, time.Now())
	if err != nil {
		return nil, err
	}
	limited, stop := r.limit(ctx, 1)
	defer stop()
	x, err = r.relax(limited)
	if err != nil {
		return nil, err
	}
	return x, ctx.Err()
}

func (r *run) relax(ctx context.Context) (*Relaxation, error) {
	return lpform.Solve(ctx, r.problem, lpform.Options{
		Tol: r.opts.tol(), Workers: r.opts.workers(), MemoryLimit: r.opts.MemoryLimit,
		Enough: func(value, bound float64) bool {
			r.report(portfolio.Label{Name: "lp", Phase: "lp"}, value, bound)
			return false
		},
	})
}

// round turns a solution of the relaxation into a clustering.
func (r *run) round(x *Relaxation) plan.Outcome {
	p := r.problem
	labels, factor := r.opts.Rounding.apply(x.Metric, p.Graph.Shape(), r.opts.Side)
	found := plan.NewOutcome(p, labels, p.RoundUp(x.LowerBound))
	countsBothSides := p.Graph.Bipartite() && r.opts.Side == bicluster.Both
	if x.Converged && p.Labelled() && !countsBothSides {
		found.Guarantee = factor
	}
	return found
}

// FractionalErrors returns the error vector of distances, a row-major matrix over
// all of g's vertices. They need not satisfy the triangle inequalities.
func FractionalErrors(ctx context.Context, g *graph.Graph, distances []float64) (errs []float64, err error) {
	defer fault.Recover(&err)
	if g == nil {
		return nil, errNilGraph
	}
	x, err := readMetric(ctx, g.N(), distances)
	if err != nil {
		return nil, err
	}
	return g.FractionalErrors(x), nil
}

func readMetric(ctx context.Context, n int, distances []float64) (*graph.Metric, error) {
	near := 0.0
	for _, d := range distances {
		if d < 1 {
			near++
		}
	}
	const growth = 2 // the lists are built by appending
	if bytes := growth * graph.BytesPerNear * near; memory.Limit(0).Check(bytes, "", "") != nil {
		return nil, fault.New(fault.ErrMemory, "a metric on %d vertices needs about %.3g GB, over half of the "+
			"memory; split the vertices into groups at distance 1 from each other", n, bytes/1e9)
	}
	return graph.NewMetric(ctx, n, distances)
}
