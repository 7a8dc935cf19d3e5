package graph

import (
	"context"

	"github.com/localcc/localcc/internal/base/fault"
)

// Near is a vertex and the distance to it.
type Near struct {
	To       int32
	Distance float64
}

// Metric is a fractional clustering: symmetric distances in [0, 1]. Near[v]
// lists, in any order, the other vertices closer to v than 1.
type Metric struct{ Near [][]Near }

// BytesPerNear is the memory of one entry of a Metric.
const BytesPerNear = 16

// metricTolerance admits distances that came from an LP solver or were stored
// in single precision.
const metricTolerance = 1e-6

// NewMetric reads a row-major n x n matrix of distances, ignoring the diagonal.
// It checks the range and the symmetry; CheckTriangles checks the rest.
func NewMetric(ctx context.Context, n int, distances []float64) (*Metric, error) {
	if n < 0 || len(distances) != n*n {
		return nil, fault.Invalid("distances for %d vertices cannot have %d values", n, len(distances))
	}
	x := &Metric{make([][]Near, n)}
	for u := 0; u < n && ctx.Err() == nil; u++ {
		for v := range u {
			d, mirror := distances[v*n+u], distances[u*n+v]
			if inRange := d >= -metricTolerance && d <= 1+metricTolerance; !inRange {
				return nil, fault.Invalid("the distance at (%d, %d) is %v; distances must lie in [0, 1]", v, u, d)
			}
			if same := max(d-mirror, mirror-d) <= metricTolerance; !same {
				return nil, fault.Invalid("distances are not symmetric: (%d, %d) is %v but (%d, %d) is %v",
					v, u, d, u, v, mirror)
			}
			if d < 1 {
				x.Near[u] = append(x.Near[u], Near{int32(v), max(d, 0)})
				x.Near[v] = append(x.Near[v], Near{int32(u), max(d, 0)})
			}
		}
	}
	return x, ctx.Err()
}

// CheckTriangles names a violated triangle inequality, if there is one.
func (x *Metric) CheckTriangles(ctx context.Context) error {
	direct := make([]float64, len(x.Near))
	for u := 0; u < len(x.Near) && ctx.Err() == nil; u++ {
		x.Row(u, direct)
		for _, first := range x.Near[u] {
			for _, second := range x.Near[first.To] {
				if direct[second.To] > first.Distance+second.Distance+metricTolerance {
					v, w := first.To, second.To
					return fault.Invalid("the triangle (%d, %d, %d) is violated: d(%d, %d) = %v is more than "+
						"d(%d, %d) + d(%d, %d) = %v + %v; take shortest paths to get a metric",
						u, v, w, u, w, direct[w], u, v, v, w, first.Distance, second.Distance)
				}
			}
		}
	}
	return ctx.Err()
}

// Row writes the distances from u to every vertex into row.
func (x *Metric) Row(u int, row []float64) {
	for v := range row {
		row[v] = 1
	}
	row[u] = 0
	for _, e := range x.Near[u] {
		row[e.To] = e.Distance
	}
}
