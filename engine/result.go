package engine

import (
	"time"

	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/lpform"
	"github.com/localcc/localcc/portfolio"
)

// Relaxation is a fractional clustering, and a bound that holds for all of them.
type Relaxation = lpform.Result

// Stat is the time and yield of a subsolver.
type Stat = portfolio.Stat

// Feasibility says whether the tolerances can be met.
type Feasibility int

// The answers.
const (
	Feasible   Feasibility = iota // the labels meet them, or there are none
	Infeasible                    // it is proven that no clustering does
	Unknown
)

// Result is a clustering and what is proven about it.
type Result struct {
	// Labels are 0..k-1 in order of first appearance.
	Labels []int32
	// Errors and Agreements are the weights of each vertex's violated and
	// satisfied pairs, without vertex weights.
	Errors, Agreements []float64
	// Value is the objective at Errors. No clustering within the constraints, the
	// tolerances and the slack has a value below LowerBound.
	Value, LowerBound float64
	// Optimal is set when the tolerances are met and the bound meets the value; see OptimalGap.
	Optimal bool
	// Guarantee is the method's proven factor on this input, or 0.
	Guarantee   float64
	Feasibility Feasibility
	// OverTolerance lists the vertices with more error than they may have.
	OverTolerance []int32
	// Relaxation is set by the LP method.
	Relaxation *Relaxation
	// History holds the improvements, thinned if they are many.
	History []Progress
	// Stats holds the time and yield of each subsolver of Auto, the longest time first.
	Stats []Stat
	// LeastTotal is the least total error that Cluster met on its way to a low worst error. With Slack, and in
	// Tradeoff, it comes from a search of its own. It is NaN under another objective or method, or with tolerances.
	LeastTotal float64
}

// Total is the weight of the violated pairs.
func (r *Result) Total() float64 { return problem.Solution{Errors: r.Errors}.Total() }

// OptimalGap is the relative gap that counts as none where weights are real
// numbers. With integers, a proof is exact.
const OptimalGap = problem.OptimalGap

// Gap is (Value - LowerBound) / Value, or 0 if they are equal.
func (r *Result) Gap() float64 { return Gap(r.Value, r.LowerBound) }

// Gap is the relative distance from a value down to its bound.
func Gap(value, bound float64) float64 { return problem.Gap(value, bound) }

// Progress is the state of a run.
type Progress struct {
	// Phase is "start", "search", "bound", "lp" or "polish".
	Phase             string
	Value, LowerBound float64
	Elapsed           time.Duration
	// Subsolver names what made the improvement. It is empty in the last report, which is the result.
	Subsolver string
}
