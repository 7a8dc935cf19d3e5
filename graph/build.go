package graph

import (
	"context"
	"fmt"
	"math"

	"github.com/localcc/localcc/internal/base/fault"
	"github.com/localcc/localcc/internal/base/memory"
	"github.com/localcc/localcc/internal/base/parallel"
)

const (
	// bytesPerVertex and bytesPerEntry give the peak memory of building and then solving a graph.
	// They are measured and rounded up.
	bytesPerVertex = 400
	bytesPerEntry  = 40
	// maxTotalWeight leaves headroom for every sum that a solver forms.
	maxTotalWeight = 1e306
	// pollMask spaces the checks for cancellation in linear passes.
	pollMask = 1<<14 - 1
)

// Build makes a graph from entries. It copies what it needs, unless it may Borrow, and ignores the diagonal.
func Build(ctx context.Context, in Entries, opts Options) (*Graph, error) {
	if err := opts.check(); err != nil {
		return nil, err
	}
	if err := in.Shape.Check(); err != nil {
		return nil, err
	}
	opts.team = parallel.NewTeam(opts.Workers)
	g, err := build(ctx, in, opts)
	if err != nil {
		return nil, err
	}
	return g.WithTeam(nil), nil
}

func build(ctx context.Context, in Entries, opts Options) (*Graph, error) {
	g, err := buildMatrix(ctx, in, opts)
	if g != nil || err != nil {
		return g, err
	}
	g, err = takeSymmetric(ctx, in, opts)
	if g == nil && err == nil {
		g, err = sortIntoPairs(ctx, in, opts)
	}
	if err != nil {
		return nil, err
	}
	g.missing = opts.missingFor(g.weight)
	g, err = g.complete(opts.Sizes)
	if err != nil {
		return nil, err
	}
	if opts.Weigh != nil {
		// A listed pair of weight 0 still says that two records were compared, and a matrix would lose that.
		return g, nil
	}
	return g.inBestForm(), nil
}

// complete adds the sizes to a graph that has its pairs, finishes it, and checks that no sum can overflow.
func (g *Graph) complete(sizes []float64) (*Graph, error) {
	if err := g.setSizes(sizes); err != nil {
		return nil, err
	}
	if err := g.finish().checkTotal(); err != nil {
		return nil, err
	}
	return g, nil
}

func (g *Graph) checkTotal() error {
	if total := g.TotalWeight(); total > maxTotalWeight || math.IsNaN(total) {
		return fault.Invalid("the weights add up to %g, over the limit of %g; scale them down", total, maxTotalWeight)
	}
	return nil
}

// checkMemory refuses a graph of so many vertices, with so many bytes for its pairs, if it would not fit.
func checkMemory(opts Options, vertices int, pairBytes float64) error {
	bytes := float64(vertices)*bytesPerVertex + pairBytes
	what := fmt.Sprintf("a graph of %d vertices and its pairs", vertices)
	return memory.Limit(opts.MemoryLimit).Check(bytes, what, "split it into its components")
}
