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
	Problem *problem.Problem
	Best    problem.Solution
	// Score is that of Best.
	Score Score
	// Bound is proven: no clustering within the caps has a lower value.
	Bound float64
	// Elsewhere is a worst error that is low enough for now, because other components of the graph are no lower.
	// Values up to it count as equal. It may be unproven, and says nothing about this problem's optimum.
	Elsewhere float64
	// Infeasible is set once it is proven that no clustering is within the caps.
	Infeasible bool
	// Notify, unless nil, is called when the value or the bound changes.
	Notify func(by Label)
	// Audit, unless nil, sees each bound that is submitted, so that a test can compare it with the optimum.
	Audit func(p *problem.Problem, bound float64)

	countsWorst bool
	submitter   Label
	counts      improvements
}

// improvements counts what has been accepted.
type improvements struct {
	solutions, bounds int
	// gains leaves out the solutions that only lower the total while the worst error is being lowered.
	gains int
}

// Score ranks clusterings, by one field after another.
type Score struct {
	// Excess is the most by which a cap is exceeded, and Broken the number of caps that are.
	Excess, Broken float64
	Value          float64
	// AtWorst counts the vertices that have the worst error. It is 0 unless CountWorst is on.
	AtWorst float64
	// ErrorSum is twice the total error.
	ErrorSum float64
}

// NewIncumbent starts from a clustering that the rules allow, or from an empty Solution, which any other replaces.
func NewIncumbent(p *problem.Problem, start problem.Solution) *Incumbent {
	in := &Incumbent{Problem: p, Best: start, Bound: p.Least(), Elsewhere: math.Inf(-1)}
	in.Score = Score{Excess: math.Inf(1), Value: math.Inf(1)}
	if start.Labels != nil {
		in.Score = in.score(start)
	}
	return in
}

// Target is the value at which work on the problem may stop.
func (in *Incumbent) Target() float64 { return max(in.Bound, in.Elsewhere) }

// Feasible reports whether the best clustering is within the caps.
func (in *Incumbent) Feasible() bool { return in.Score.Excess == 0 }

// Solved reports whether the best clustering is within the caps, and at the target.
func (in *Incumbent) Solved() bool {
	return in.Feasible() && in.Problem.Meets(in.Score.Value, in.Target())
}

// CountWorst says how a tie in the value is broken: first by the number of vertices that have the worst error, which
// suits a search that lowers that error, or else by the total error alone.
func (in *Incumbent) CountWorst(on bool) {
	in.countsWorst = on
	in.Score = in.score(in.Best)
}

func (in *Incumbent) score(s problem.Solution) Score {
	o := in.Problem.Objective
	score := Score{Value: o.Value(s.Errors), ErrorSum: floats.Sum(s.Errors)}
	for v, limit := range o.Caps {
		if !objective.Within(s.Errors[v], limit) {
			score.Excess = max(score.Excess, s.Errors[v]-limit)
			score.Broken++
		}
	}
	if in.countsWorst {
		worst := max(score.Value, in.Elsewhere)
		for v, e := range s.Errors {
			if o.Weights[v]*e == worst {
				score.AtWorst++
			}
		}
	}
	return score
}

func (in *Incumbent) rank(s Score) []float64 {
	return []float64{s.Excess, s.Broken, max(s.Value, in.Elsewhere), s.AtWorst, s.ErrorSum}
}

// Submit keeps a solution if it is no worse than the best and the rules allow it, and reports whether it did.
func (in *Incumbent) Submit(s problem.Solution) bool {
	before := in.Score
	score := in.score(s)
	order := slices.Compare(in.rank(score), in.rank(before))
	if order > 0 || !in.Problem.Rules.Allow(s.Labels) {
		return false
	}
	in.Best = s
	in.Score = score
	if order < 0 {
		in.counts.solutions++
		if !in.countsWorst || score.Value != before.Value || score.AtWorst != before.AtWorst {
			in.counts.gains++
		}
	}
	if score.Value != before.Value {
		in.notify()
	}
	return true
}

// Raise submits a lower bound.
func (in *Incumbent) Raise(bound float64) {
	// A solver that starts from the target may hand it back, and Elsewhere must not become a proof that way.
	if bound <= in.Elsewhere {
		return
	}
	bound = in.Problem.RoundUp(bound)
	if in.Feasible() && in.Problem.Reaches(in.Score.Value, bound) {
		bound = max(bound, in.Score.Value) // past ten digits, RoundUp's margin is more than a step between values
	}
	if in.Audit != nil {
		in.Audit(in.Problem, bound)
	}
	if bound > in.Bound && !math.IsInf(bound, 1) { // only an overflow is infinite, and that proves nothing
		in.Bound = bound
		in.counts.bounds++
		in.notify()
	}
}

// Refute submits a proof that no clustering is within the caps.
func (in *Incumbent) Refute() {
	if !in.Infeasible {
		in.Infeasible = true
		in.counts.bounds++
	}
}

func (in *Incumbent) notify() {
	if in.Notify != nil {
		in.Notify(in.submitter)
	}
}
