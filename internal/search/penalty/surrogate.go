package penalty

import (
	"math"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/search"
)

// Shape is the form of a Surrogate.
type Shape int

// The shapes, as functions of the vertices' heights.
const (
	Peak  Shape = iota // the highest
	Power              // the sum of height^P
	Hinge              // the sum of the parts above Level
	Flat               // the sum
	// squaredExcess is the sum of the squares of the errors above their Offsets. Only MultiplierSearch uses it.
	// Its Slopes, unless nil, weigh the total error.
	squaredExcess
)

// Surrogate is what a search minimises within the caps: a Shape of the heights
// Slopes[v] * (error(v) - Offsets[v]), with ties broken by the total error. A vertex counts if its slope is positive.
type Surrogate struct {
	Shape Shape
	P     float64
	// Level is the threshold of a Hinge, and for a Power about the largest height.
	Level float64
	// Target is the height at which a search for a Peak may stop.
	Target float64
	// Offsets and Caps may be nil.
	Slopes, Offsets, Caps []float64

	unit        float64 // the typical weight of a pair
	step        float64 // the height that unit adds, on average over the vertices that count
	leastOffset float64 // among the vertices that count
}

// Prepare sets the surrogate's scales for a graph, and returns the surrogate. Call it before any other use.
func (s *Surrogate) Prepare(g *graph.Graph) *Surrogate {
	s.unit = search.TypicalWeight(g)
	var slopeSum, counted float64
	for v, slope := range s.Slopes {
		if slope > 0 {
			if s.Offsets != nil && (counted == 0 || s.Offsets[v] < s.leastOffset) {
				s.leastOffset = s.Offsets[v]
			}
			slopeSum += slope
			counted++
		}
	}
	s.step = slopeSum * (s.unit / counted)
	if counted == 0 || s.step == 0 {
		s.step = 1
	}
	return s
}

// Height is v's height at an error.
func (s *Surrogate) Height(v int32, err float64) float64 {
	if s.Offsets != nil {
		err -= s.Offsets[v]
	}
	return s.Slopes[v] * err
}

// errorAt is the error at which v has the given height, or 0 if v does not count.
func (s *Surrogate) errorAt(v int32, height float64) float64 {
	if s.Slopes[v] == 0 {
		return 0
	}
	return (height - s.Height(v, 0)) / s.Slopes[v]
}

// Step is about what one violated pair adds to a height.
func (s *Surrogate) Step() float64 { return s.step }

// Margin is about how far a height falls if the error falls by a share. It is at least a step.
func (s *Surrogate) Margin(height, share float64) float64 {
	return max(s.step, share*(height+s.leastOffset))
}

// Peak is the greatest height of a vertex that counts.
func (s *Surrogate) Peak(errs []float64) float64 {
	peak := math.Inf(-1)
	for v, e := range errs {
		if s.Slopes[v] > 0 {
			peak = max(peak, s.Height(int32(v), e))
		}
	}
	return peak
}
