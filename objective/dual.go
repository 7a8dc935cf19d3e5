package objective

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Tangent returns slopes p >= 0 and an offset such that, for every error vector
// e, Value(e) >= offset + sum of p[v] * Weights[v] * e[v], with equality at errs.
func (o *Objective) Tangent(errs []float64) (p []float64, offset float64) {
	weighted := o.weighted(errs)
	p = make([]float64, len(errs))
	if o.Kind == Convex {
		value := o.call(slices.Clone(weighted), p)
		return p, value - floats.Dot(p, weighted)
	}
	worst := o.Worst(errs)
	threshold := o.Threshold(errs)
	var tied []int
	for v, e := range weighted {
		switch {
		case o.Kind == Norm:
			if worst > 0 {
				p[v] = math.Pow(e/worst, o.P-1)
			}
		case o.Kind == Total || e > threshold:
			p[v] = 1
		case e == threshold:
			tied = append(tied, v)
		}
	}
	// The vertices at the threshold share what those above it leave of the count.
	share := (o.count() - floats.Sum(p)) / float64(len(tied))
	for _, v := range tied {
		p[v] = min(1, share)
	}
	o.Normalize(p)
	return p, 0
}

// count is how many of the largest errors Minimax and TopK add up.
func (o *Objective) count() float64 {
	if o.Kind == TopK {
		return float64(o.K)
	}
	return 1
}

// Normalize scales multipliers p >= 0 onto the boundary of the objective's dual
// ball, where they give a valid lower bound, and returns the factor. Convex has
// no such ball.
func (o *Objective) Normalize(p []float64) float64 {
	var size float64
	switch o.Kind {
	case Norm:
		size = norm(p, o.P/(o.P-1))
	case Total:
		size = floats.Norm(p, math.Inf(1))
	default:
		size = max(floats.Norm(p, math.Inf(1)), floats.Sum(p)/o.count())
	}
	if size == 0 {
		return 0
	}
	floats.Scale(1/size, p)
	return 1 / size
}
