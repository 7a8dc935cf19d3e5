package objective

import "math"

// Projector projects onto the dual ball in a diagonally weighted norm.
type Projector struct {
	o *Objective
	// multiplier is the Lagrange multiplier of the ball's constraint. It is kept, as successive calls are nearly alike.
	multiplier float64
}

// Projector returns a Projector for any objective but Convex.
func (o *Objective) Projector() *Projector { return &Projector{o: o} }

const (
	// projectionSteps is a safety stop for Newton's method, which finds a root in a handful of steps.
	projectionSteps = 100
	// projectionTolerance is well below any gap that the first-order method reaches.
	projectionTolerance = 1e-10
	// nearlyMinimax is the p past which the lp norm's dual ball is the simplex, to within rounding.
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
	pointAtMultiplier := pr.cappedSimplex
	if o.Kind == Norm && o.P < nearlyMinimax {
		pointAtMultiplier = pr.normBall
	}
	// The excess over the ball falls as the multiplier rises. Newton's method finds its root, kept within [lo, hi].
	lo, hi := 0.0, math.Inf(1)
	triedZero := false
	for range projectionSteps {
		at := pr.multiplier
		excess, slope := pointAtMultiplier(p, target, step)
		if math.Abs(excess) <= projectionTolerance || at == 0 && excess < 0 {
			return // p is on the boundary, or is inside without any push
		}
		triedZero = triedZero || at == 0
		if excess > 0 {
			lo = at
		} else {
			hi = at
		}
		switch next := at + excess/slope; {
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

// cappedSimplex serves the ball with 0 <= p[v] <= 1 and a sum of at most count. It sets p for the current
// multiplier, and returns by how much p is outside the ball and how fast that excess falls as the multiplier rises.
func (pr *Projector) cappedSimplex(p, target, step []float64) (excess, slope float64) {
	sum := 0.0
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
		sum += x
	}
	return sum - pr.o.count(), slope
}

// normBall is cappedSimplex for the ball in which the p[v]^q add up to at most 1, where 1/P + 1/q = 1.
// Each coordinate solves p + b*e = target with e = p^(q-1). The unknown is p or e, whichever makes that convex.
func (pr *Projector) normBall(p, target, step []float64) (excess, slope float64) {
	power := 1 / (pr.o.P - 1) // q - 1
	sum := 0.0
	for v, t := range target {
		if t <= 0 {
			p[v] = 0
			continue
		}
		b := pr.multiplier * step[v]
		var e float64
		switch {
		case b == 0:
			p[v], e = t, math.Pow(t, power)
		case power >= 1:
			p[v], e = solvePower(1, b, power, t)
		default:
			e, p[v] = solvePower(b, 1, 1/power, t)
		}
		if term := p[v] * e; term > 0 {
			sum += term
			slope += (power + 1) * step[v] * e * term / (p[v] + b*power*e)
		}
	}
	return sum - 1, slope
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
