package portfolio

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/problem"
)

// Point is a clustering, with its worst weighted error and its total error.
type Point struct {
	problem.Solution
	Worst, Total float64
}

// Frontier holds the allowed clusterings that no other beats on both the worst error and the total.
type Frontier struct {
	*problem.Problem
	// Points go from the least worst error to the least total.
	Points []Point
}

// atMost forgives the rounding error of a sum, so that it cannot make a point of its own.
func atMost(a, b float64) bool { return a <= b*(1+1e-12) }

func (a Point) beats(b Point) bool { return atMost(a.Worst, b.Worst) && atMost(a.Total, b.Total) }

// Submit keeps a clustering if it is within the caps and the rules, and no other is as good.
func (f *Frontier) Submit(s problem.Solution) {
	point := Point{s, f.Objective.Worst(s.Errors), s.Total()}
	if slices.ContainsFunc(f.Points, func(other Point) bool { return other.beats(point) }) || f.Objective.Over(s.Errors) != nil || !f.Rules.Allow(s.Labels) {
		return
	}
	f.Points = slices.DeleteFunc(f.Points, point.beats)
	f.Points = slices.Insert(f.Points, f.Under(point.Worst)+1, point)
}

// Last is the point with the least total.
func (f *Frontier) Last() Point { return f.Points[len(f.Points)-1] }

// Under returns the position of the least total whose worst error is within a level, or -1.
func (f *Frontier) Under(level float64) int {
	i := len(f.Points) - 1
	for i >= 0 && !atMost(f.Points[i].Worst, level) {
		i--
	}
	return i
}

// Within returns the position of the least worst error whose total is within 1 + slack of the least.
func (f *Frontier) Within(slack float64) int {
	return slices.IndexFunc(f.Points, func(p Point) bool { return atMost(p.Total, (1+slack)*f.Last().Total) })
}

// distance is between two points, in a picture that the curve just fills.
func (f *Frontier) distance(a, b Point) float64 {
	first, last := f.Points[0], f.Last()
	return math.Hypot((a.Worst-b.Worst)/(last.Worst-first.Worst), (a.Total-b.Total)/(first.Total-last.Total))
}

// Levels returns so many worst errors, from the first point's to the last's, that are spread evenly along the curve.
func (f *Frontier) Levels(count int) []float64 {
	along := make([]float64, len(f.Points))
	for i := 1; i < len(along); i++ {
		along[i] = along[i-1] + f.distance(f.Points[i-1], f.Points[i])
	}
	levels := []float64{f.Points[0].Worst}
	for k, i := 1, 1; k < count-1 && len(along) > 1; k++ {
		at := along[len(along)-1] * float64(k) / float64(count-1)
		for along[i] < at {
			i++
		}
		a, b := f.Points[i-1].Worst, f.Points[i].Worst
		levels = append(levels, a+(b-a)*(at-along[i-1])/(along[i]-along[i-1]))
	}
	return append(levels, f.Last().Worst)
}

// Thin drops the points that leave the shortest gaps, until at most so many are left. The ends stay.
func (f *Frontier) Thin(count int) {
	for len(f.Points) > max(2, count) {
		gaps := make([]float64, len(f.Points)-2)
		for i := range gaps {
			gaps[i] = f.distance(f.Points[i], f.Points[i+2])
		}
		i := floats.MinIdx(gaps) + 1
		f.Points = slices.Delete(f.Points, i, i+1)
	}
}
