package engine

import (
	"context"

	"github.com/localcc/localcc/bicluster"
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/fault"
	"github.com/localcc/localcc/rounding"
)

// Rule is a way to round a metric.
type Rule int

// The rules.
const (
	PuleoMilenkovic Rule = iota // their Algorithm 1, or 2 on a bipartite graph
	KMZ                         // factor 5
)

// Rounding is a Rule and its parameters.
type Rounding struct {
	Rule Rule
	// Alpha and Gamma are PuleoMilenkovic's thresholds; nil is their own value.
	Alpha, Gamma *float64
}

func (r Rounding) thresholds(bipartite bool, side bicluster.Side) (rounding.Thresholds, error) {
	t := rounding.Default
	if bipartite {
		t = bicluster.Default
	}
	switch {
	case side < bicluster.Rows || side > bicluster.Both:
		return t, fault.Invalid("unknown side %d", side)
	case r.Rule != PuleoMilenkovic && r.Rule != KMZ:
		return t, fault.Invalid("unknown rounding %d", r.Rule)
	case r.Rule == KMZ && (r.Alpha != nil || r.Gamma != nil):
		return t, fault.Invalid(`alpha and gamma belong to the "puleo-milenkovic" rounding; "kmz" has none`)
	}
	if r.Alpha != nil {
		t.Alpha = *r.Alpha
	}
	if r.Gamma != nil {
		t.Gamma = *r.Gamma
	}
	return t, t.Check()
}

// apply rounds x, and returns the labels and the per-vertex factor. The
// parameters have been checked.
func (r Rounding) apply(x *graph.Metric, shape graph.Shape, side bicluster.Side) ([]int32, float64) {
	t, _ := r.thresholds(shape.Bipartite, side)
	var first, second rounding.Role = rounding.Everyone, rounding.Everyone
	factor := rounding.Factor
	if shape.Bipartite {
		first, second = side.Roles(shape.Rows)
		factor = bicluster.Factor
	}
	if r.Rule == KMZ {
		return rounding.KMZ(x, first, second), rounding.KMZFactor
	}
	return rounding.PuleoMilenkovic(x, t, first, second), factor(t)
}

// Round turns any metric, a row-major matrix over the shape's vertices, into
// labels. The error for distances that are no metric names a violated triangle.
func Round(
	ctx context.Context, distances []float64, shape graph.Shape, side bicluster.Side, r Rounding,
) (labels []int32, err error) {
	defer fault.Recover(&err)
	if err := shape.Check(); err != nil {
		return nil, err
	}
	if _, err := r.thresholds(shape.Bipartite, side); err != nil {
		return nil, err
	}
	x, err := readMetric(ctx, shape.Vertices(), distances)
	if err != nil {
		return nil, err
	}
	if err := x.CheckTriangles(ctx); err != nil {
		return nil, err
	}
	labels, _ = r.apply(x, shape, side)
	return labels, nil
}
