package portfolio

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
)

// Incumbent holds the best clustering and the best bound for a problem.
type Incumbent struct {
	*problem.Problem
	Best problem.Solution
	Score
	// Proven is a value that no clustering within the caps is below.
	Proven float64
	// Floor is a value below which there is no gain, as another component is no
	// lower. Values up to it count as equal. Bound is the higher of it and Proven.
	Floor, Bound float64
	// Infeasible is set once it is proven that none is within them.
	Infeasible bool
	// Hint holds clusters that look good, but are not yet part of a clustering.
	Hint [][]int32
	// Source names the subsolver that submitted Best.
	Source string
	// Notify, if not nil, is called when the value or the bound changes.
	Notify func(by Label)

	countsPeak bool
	// gains counts the better clusterings, but not the drift of the total under a peak. raises counts the better bounds.
	gains, raises int
	// The subsolver that may submit now, and its record.
	current Label
	stat    *Stat
}

// Score ranks clusterings, field by field.
type Score struct {
	// Excess is the most that a cap is exceeded by, and Broken the number exceeded.
	Excess, Broken float64
	Value          float64
	// AtPeak counts the vertices at the value, while a search is lowering a peak.
	AtPeak float64
	Total  float64
}

// NewIncumbent starts from a clustering that the rules allow, or from an empty
// Solution that any other replaces.
func NewIncumbent(p *problem.Problem, start problem.Solution) *Incumbent {
	in := &Incumbent{Problem: p, Best: start, Score: Score{Excess: math.Inf(1), Value: math.Inf(1)}}
	if in.Resume(p.Least(), math.Inf(-1)); start.Labels != nil {
		in.Score = in.score(start)
	}
	return in
}

// Resume sets what is proven, and the floor.
func (in *Incumbent) Resume(proven, floor float64) {
	in.Proven, in.Floor, in.Bound = proven, floor, max(proven, floor)
}

func (in *Incumbent) score(s problem.Solution) Score {
	o := in.Objective
	score := Score{Value: o.Value(s.Errors), Total: floats.Sum(s.Errors)}
	for v, limit := range o.Caps {
		if !objective.Within(s.Errors[v], limit) {
			score.Excess, score.Broken = max(score.Excess, s.Errors[v]-limit), score.Broken+1
		}
	}
	for v := 0; v < len(s.Errors) && in.countsPeak; v++ {
		if o.Weights[v]*s.Errors[v] == max(score.Value, in.Floor) {
			score.AtPeak++
		}
	}
	return score
}

func (in *Incumbent) rank(s Score) []float64 {
	return []float64{s.Excess, s.Broken, max(s.Value, in.Floor), s.AtPeak, s.Total}
}

// Submit keeps a solution if it is no worse than the best, and the rules allow it.
func (in *Incumbent) Submit(s problem.Solution) {
	score := in.score(s)
	order := slices.Compare(in.rank(score), in.rank(in.Score))
	if order > 0 || !in.Rules.Allow(s.Labels) {
		return
	}
	changed := score.Value != in.Value
	if order < 0 && (!in.countsPeak || changed || score.AtPeak != in.AtPeak) {
		in.gains++
	}
	if in.Best, in.Score, in.Source = s, score, in.current.Name; order < 0 && in.stat != nil {
		in.stat.Solutions++
	}
	if changed {
		in.notify()
	}
}

// Raise submits a lower bound.
func (in *Incumbent) Raise(bound float64) {
	// A solver that starts from the floor may hand it back, and that is no proof to round up.
	if bound <= in.Floor || math.IsInf(bound, 0) {
		return
	}
	if bound = in.RoundUp(bound); in.Feasible() && in.Reaches(in.Value, bound) {
		bound = max(bound, in.Value) // past ten digits, RoundUp's margin is more than a step
	}
	if bound > in.Bound {
		in.raises++
		if in.Resume(bound, in.Floor); in.stat != nil {
			in.stat.Bounds++
		}
		in.notify()
	}
}

// Refute submits a proof that no clustering is within the caps.
func (in *Incumbent) Refute() {
	if !in.Infeasible && in.stat != nil {
		in.stat.Bounds++
	}
	in.Infeasible = true
}

func (in *Incumbent) notify() {
	if in.Notify != nil {
		in.Notify(in.current)
	}
}

// CountPeak switches the tie-break between the vertices at the peak and the total.
func (in *Incumbent) CountPeak(counts bool) {
	in.countsPeak = counts
	in.Score = in.score(in.Best)
}

// Feasible reports whether the best clustering is within the caps.
func (in *Incumbent) Feasible() bool { return in.Excess == 0 }

// Solved reports whether no better value is left to look for.
func (in *Incumbent) Solved() bool { return in.Feasible() && in.Meets(in.Value, in.Bound) }
