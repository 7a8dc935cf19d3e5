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
	worst, threshold := o.Worst(errs), o.Threshold(errs)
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

// Projector projects onto the dual ball in a diagonally weighted norm. It
// remembers its last multiplier, as successive calls are nearly alike.
type Projector struct {
	o          *Objective
	multiplier float64
}

// Projector returns a Projector for any objective but Convex.
func (o *Objective) Projector() *Projector { return &Projector{o: o} }

const (
	// projectionSteps is a safety stop; the root is found in a handful.
	projectionSteps = 100
	// projectionTolerance is well below any gap that the first-order phase reaches.
	projectionTolerance = 1e-10
	// Past this p, the lp ball's dual is the simplex to within rounding.
	nearlyMinimax = 1e8
)

// Project writes to p the point of the ball that minimises the sum of
// (p[v] - target[v])^2 / step[v]. Steps are positive.
func (pr *Projector) Project(p, target, step []float64) {
	o := pr.o
	if o.Kind == Total {
		for v := range p {
			p[v] = 1
		}
		return
	}
	excess := pr.cappedSimplex
	if o.Kind == Norm && o.P < nearlyMinimax {
		excess = pr.normBall
	}
	// Newton's method on the multiplier of the ball's constraint, kept in a bracket.
	lo, hi, triedZero := 0.0, math.Inf(1), false
	for range projectionSteps {
		at := pr.multiplier
		over, slope := excess(p, target, step)
		if math.Abs(over) <= projectionTolerance || at == 0 && over < 0 {
			return
		}
		if triedZero = triedZero || at == 0; over > 0 {
			lo = at
		} else {
			hi = at
		}
		switch next := at + over/slope; {
		case next > lo && next < hi:
			pr.multiplier = next
		case math.IsInf(hi, 1):
			pr.multiplier = 2*lo + 1
		case lo == 0 && !triedZero:
			pr.multiplier = 0
		default:
			pr.multiplier = (lo + hi) / 2
		}
	}
}

// cappedSimplex sets p for the current multiplier, and returns by how much it
// is outside the ball and how fast that falls as the multiplier rises.
func (pr *Projector) cappedSimplex(p, target, step []float64) (over, slope float64) {
	for v, t := range target {
		x := t - pr.multiplier*step[v]
		switch {
		case x <= 0:
			x = 0
		case x >= 1:
			x = 1
		default:
			slope += step[v]
		}
		p[v] = x
		over += x
	}
	return over - pr.o.count(), slope
}

// normBall is cappedSimplex for the ball sum p^q <= 1. Each coordinate solves
// p + b*e = target with e = p^(q-1), in whichever of p and e makes it convex.
func (pr *Projector) normBall(p, target, step []float64) (over, slope float64) {
	power := 1 / (pr.o.P - 1) // q - 1
	for v, t := range target {
		if p[v] = 0; t <= 0 {
			continue
		}
		b, e := pr.multiplier*step[v], 0.0
		switch {
		case b == 0:
			p[v], e = t, math.Pow(t, power)
		case power >= 1:
			p[v], e = solvePower(1, b, power, t)
		default:
			e, p[v] = solvePower(b, 1, 1/power, t)
		}
		if mass := p[v] * e; mass > 0 {
			over += mass
			slope += (power + 1) * step[v] * e * mass / (p[v] + b*power*e)
		}
	}
	return over - 1, slope
}

// solvePower returns x and x^r with a*x + b*x^r = t, for r >= 1. Newton's method
// descends monotonically from the start chosen here.
func solvePower(a, b, r, t float64) (x, xr float64) {
	if r == 1 {
		return t / (a + b), t / (a + b)
	}
	x = min(t/a, math.Pow(t/b, 1/r))
	for range projectionSteps {
		xr = math.Pow(x, r)
		over := a*x + b*xr - t
		next := x - over/(a+b*r*xr/x)
		if descending := next < x; !descending || over <= projectionTolerance*t/100 {
			break
		}
		x = next
	}
	return x, xr
}
