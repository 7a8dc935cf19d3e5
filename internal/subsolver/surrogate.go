package subsolver

import (
	"math"
	"slices"

	"github.com/localcc/localcc/internal/search/penalty"
	"github.com/localcc/localcc/objective"
)

// surrogate returns a sum of penalties that stands in for the objective near the best clustering.
func (w *Workspace) surrogate() *penalty.Surrogate {
	o, errs := w.Problem.Objective, w.best().Errors
	s := &penalty.Surrogate{Shape: penalty.Flat, Slopes: o.Weights, Caps: o.Caps}
	switch o.Kind {
	case objective.Minimax:
		s.Shape = penalty.Peak
	case objective.Norm:
		s.Shape = penalty.Power
		s.P = o.P
		s.Level = o.Worst(errs)
	case objective.TopK: // K times a level, plus the errors' parts above it, is at least the value, and equal here
		s.Shape = penalty.Hinge
		s.Level = o.Threshold(errs)
	case objective.Convex:
		s.Shape = penalty.Power
		s.P = 2
		s.Slopes, s.Level = w.parabolas()
	default:
	}
	return s.Prepare(w.Problem.Graph)
}

const (
	// leastSlope, a share of the steepest, is added to each slope, so that no vertex is ignored.
	leastSlope = 0.01
	// leastError, a share of the mean, is added to each error, so that a vertex without errors does not rule.
	leastError = 0.25
)

// parabolas fits (scale * error)² at each vertex to the slope of the user's function at the best clustering.
// It returns the scales, and the largest scaled error.
func (w *Workspace) parabolas() (scales []float64, largest float64) {
	o, errs := w.Problem.Objective, w.best().Errors
	slopes, _ := o.Tangent(errs)
	steepest := slices.Max(slopes)
	mean := max(w.Incumbent.Score.ErrorSum/float64(len(errs)), math.SmallestNonzeroFloat64)
	scales = make([]float64, len(slopes))
	for v, slope := range slopes {
		if steepest > 0 {
			slope = (slope + steepest*leastSlope) / steepest
		}
		scales[v] = math.Sqrt(o.Weights[v] * slope * mean / (errs[v] + mean*leastError))
		largest = max(largest, scales[v]*errs[v])
	}
	return scales, largest
}

// totalWithin returns the total error as a surrogate, with caps that may be nil.
func (w *Workspace) totalWithin(caps []float64) *penalty.Surrogate {
	s := &penalty.Surrogate{Shape: penalty.Flat, Slopes: w.totalWeights(), Caps: caps}
	return s.Prepare(w.Problem.Graph)
}
