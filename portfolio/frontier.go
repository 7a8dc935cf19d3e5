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
	Problem *problem.Problem
	// Points go from the least worst error to the least total.
	Points []Point
}

// atMost is a <= b but for the rounding error of a sum, which must not make two points out of one.
func atMost(a, b float64) bool { return a <= b*(1+1e-12) }

func (a Point) beats(b Point) bool { return atMost(a.Worst, b.Worst) && atMost(a.Total, b.Total) }

// Submit keeps a clustering if it is within the caps and the rules, and no other is as good.
func (f *Frontier) Submit(s problem.Solution) {
	o := f.Problem.Objective
	point := Point{Solution: s, Worst: o.Worst(s.Errors), Total: s.Total()}
	beaten := slices.ContainsFunc(f.Points, func(other Point) bool { return other.beats(point) })
	if beaten || o.Over(s.Errors) != nil || !f.Problem.Rules.Allow(s.Labels) {
		return
	}
	f.Points = slices.DeleteFunc(f.Points, point.beats)
	f.Points = slices.Insert(f.Points, f.Under(point.Worst)+1, point)
}

// Last is the point with the least total.
func (f *Frontier) Last() Point { return f.Points[len(f.Points)-1] }

// Under returns the position of the point with the least total among those with a worst error up to a level, or -1.
func (f *Frontier) Under(level float64) int {
	i := len(f.Points) - 1
	for i >= 0 && !atMost(f.Points[i].Worst, level) {
		i--
	}
	return i
}

// Within returns the position of the first point whose total is at most 1 + slack times the least.
func (f *Frontier) Within(slack float64) int {
	return slices.IndexFunc(f.Points, func(p Point) bool { return atMost(p.Total, (1+slack)*f.Last().Total) })
}

// distance is between two points, once both axes are scaled so that the frontier spans 1.
func (f *Frontier) distance(a, b Point) float64 {
	first, last := f.Points[0], f.Last()
	return math.Hypot((a.Worst-b.Worst)/(last.Worst-first.Worst), (a.Total-b.Total)/(first.Total-last.Total))
}

// Levels returns so many worst errors, spread evenly along the frontier from its first point to its last.
func (f *Frontier) Levels(count int) []float64 {
	along := make([]float64, len(f.Points))
	for i := 1; i < len(along); i++ {
		along[i] = along[i-1] + f.distance(f.Points[i-1], f.Points[i])
	}
	levels := []float64{f.Points[0].Worst}
	i := 1
	for k := 1; k < count-1 && len(along) > 1; k++ {
		at := along[len(along)-1] * float64(k) / float64(count-1)
		for along[i] < at {
			i++
		}
		a, b := f.Points[i-1].Worst, f.Points[i].Worst
		levels = append(levels, a+(b-a)*(at-along[i-1])/(along[i]-along[i-1]))
	}
	return append(levels, f.Last().Worst)
}

// Thin drops points until at most so many are left, each time the one whose neighbours are closest. The ends stay.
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
