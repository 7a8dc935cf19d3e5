package penalty

import (
	"math"

	"github.com/localcc/localcc/internal/search"
)

// sharpSmoothing is in steps. Under a Peak that is so little smoothed, only the worst vertices have much of a penalty.
const sharpSmoothing = 0.4

// tieBreak is a weight for the error that is so small that it only decides between equals.
const tieBreak = 1e-7

// penalty is a convex function of one vertex's error, whose sum over the vertices stands in for a Surrogate.
// It is gain * f(sharpness * (height - level)) for an f that depends on the shape, plus linear terms in the error.
// The gain is such that one more violated pair costs a vertex at the level about 1.
type penalty struct {
	surrogate   *Surrogate
	level       float64
	sharpness   float64
	gain        float64
	power       float64 // of a Power
	totalWeight float64 // the cost of a unit of error at any vertex
	capWeight   float64 // the cost of a unit of error above a cap
}

// penalty returns the surrogate's stand-in around a level. Smoothing is the number of steps over which the cost of
// a Peak doubles, or the corner of a Hinge is rounded. The two weights are for a typical pair.
func (s *Surrogate) penalty(level, smoothing, totalWeight, capWeight float64) penalty {
	p := penalty{
		surrogate:   s,
		level:       level,
		sharpness:   1 / (smoothing * s.step),
		gain:        smoothing,
		totalWeight: totalWeight / s.unit,
		capWeight:   capWeight / s.unit,
	}
	switch s.Shape {
	case Power:
		p.sharpness = 1 / max(level, s.step)
		p.power = min(s.P, max(2, level/(smoothing*s.step))) // no sharper than a Peak
		p.gain = 1 / (p.power * p.sharpness * s.step)
	case Flat:
		p.gain = 1 / s.step
	default:
	}
	return p
}

// at is v's penalty at an error.
func (p *penalty) at(v int32, err float64) float64 {
	s := p.surrogate
	cost := p.totalWeight * err
	if s.Shape == squaredExcess {
		if s.Slopes != nil {
			cost *= s.Slopes[v]
		}
		if excess := err - s.Offsets[v]; excess > 0 {
			cost += p.gain * excess * (excess * p.sharpness)
		}
		return cost
	}
	if s.Caps != nil && err > s.Caps[v] {
		cost += p.capWeight * (err - s.Caps[v])
	}
	if s.Slopes[v] == 0 {
		return cost
	}
	height := s.Height(v, err)
	switch s.Shape {
	case Peak:
		return cost + p.gain*search.Exp2((height-p.level)*p.sharpness)
	case Power:
		x := math.Abs(height * p.sharpness)
		if p.power == 2 {
			return cost + p.gain*x*x
		}
		return cost + p.gain*min(0x1p900, math.Pow(x, p.power)) // the limit keeps sums finite
	case Hinge: // max(0, x), with a parabola between -1 and 1
		x := (height - p.level) * p.sharpness
		if x >= 1 {
			return cost + p.gain*x
		}
		if x > -1 {
			cost += p.gain * (x + 1) * (x + 1) / 4
		}
		return cost
	default:
		return cost + p.gain*height
	}
}

// geometric is the value at a share of the way from first to last, in equal ratios.
func geometric(first, last, share float64) float64 { return first * math.Pow(last/first, share) }
