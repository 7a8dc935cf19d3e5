package engine

import (
	"context"
	"math"

	"github.com/localcc/localcc/bicluster"
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/fault"
	"github.com/localcc/localcc/internal/memory"
	"github.com/localcc/localcc/lpform"
	"github.com/localcc/localcc/objective"
)

// Relax solves the fractional problem. If ctx ends first, it returns the best
// metric and bound so far together with the context's error.
func Relax(ctx context.Context, g *graph.Graph, opts Options) (x *Relaxation, err error) {
	defer fault.Recover(&err)
	opts.Method = LP
	r, err := newRun(g, opts)
	if err != nil {
		return nil, err
	}
	limited, stop := r.limit(ctx)
	defer stop()
	if x, err = r.relax(limited); err != nil {
		return nil, err
	}
	return x, ctx.Err()
}

func (r *run) relax(ctx context.Context) (*Relaxation, error) {
	return lpform.Solve(ctx, r.g, r.o, lpform.Options{
		Tol: r.tol(), Workers: r.workers(), MemoryLimit: r.MemoryLimit,
		Enough: func(value, bound float64) bool {
			r.report("lp", value, bound)
			return false
		},
	})
}

func (r *run) roundRelaxation(ctx context.Context) (outcome, error) {
	x, err := r.relax(ctx)
	if err != nil {
		return outcome{}, err
	}
	found := outcome{relaxation: x, bound: roundUp(r.g, r.o, x.LowerBound)}
	labels, factor := r.Rounding.apply(x.Metric, shapeOf(r.g), r.Side)
	if found.labels = labels; x.Converged && r.labelled() && (!r.g.Bipartite() || r.Side != bicluster.Both) {
		found.guarantee = factor
	}
	return found, nil
}

// roundUp raises a bound to the next value that a clustering can have.
func roundUp(g *graph.Graph, o *objective.Objective, bound float64) float64 {
	step := g.Grain() * graph.Grain(o.Weights)
	if o.Kind == objective.Total && sameWeights(o.Weights) {
		step *= 2 // a violated pair counts at both ends
	}
	if step == 0 || o.Kind == objective.Convex || o.Kind == objective.Norm && o.P != 2 {
		return bound
	}
	const roundingError = 1e-10
	steps := bound / step
	if o.Kind == objective.Norm {
		return max(bound, step*math.Sqrt(math.Ceil(steps*steps*(1-roundingError))))
	}
	return max(bound, step*math.Ceil(steps*(1-roundingError)))
}

func sameWeights(weights []float64) bool {
	for _, w := range weights {
		if w != weights[0] {
			return false
		}
	}
	return true
}

func shapeOf(g *graph.Graph) graph.Shape {
	if g.Bipartite() {
		return graph.Shape{Rows: g.Rows(), Columns: g.N() - g.Rows(), Bipartite: true}
	}
	return graph.Square(g.N())
}

// FractionalErrors returns the error vector of distances, a row-major matrix over
// all of g's vertices. They need not satisfy the triangle inequalities.
func FractionalErrors(ctx context.Context, g *graph.Graph, distances []float64) ([]float64, error) {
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
