package plan

import (
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/rounding"
)

// Outcome is a clustering with its errors, and what is proven about its problem.
type Outcome struct {
	Solution problem.Solution
	Value    float64
	// Bound holds for every clustering within the caps. It is as it was proven, and is not clipped to Value.
	Bound float64
	// Optimal is set if each component has a proof of its own. Bound may then still be a rounding error below Value.
	Optimal bool
	// Infeasible is set if it is proven that no clustering is within the caps.
	Infeasible bool
	// Guarantee is a factor that the method has proven whatever the bound, or 0.
	Guarantee float64
	// LeastTotal is the least total error that minimax met on its way, or NaN.
	LeastTotal float64
}

// NewOutcome recounts labels, which it keeps. It first repairs them if they break the rules, and renumbers them.
func NewOutcome(p *problem.Problem, labels []int32, bound float64) Outcome {
	p.Rules.Repair(labels)
	graph.Renumber(labels)
	s := p.Evaluate(labels)
	return Outcome{Solution: s, Value: p.Objective.Value(s.Errors), Bound: bound, LeastTotal: math.NaN()}
}

// outcomeOf is NewOutcome for a solution that the rules allow, and whose errors have been counted.
func outcomeOf(p *problem.Problem, s problem.Solution, bound float64) Outcome {
	s.Labels = slices.Clone(s.Labels)
	graph.Renumber(s.Labels)
	return Outcome{Solution: s, Value: p.Objective.Value(s.Errors), Bound: bound, LeastTotal: math.NaN()}
}

// replace puts another clustering in the place of the outcome's. The bound still holds, but not a proof of optimality.
func (o *Outcome) replace(p *problem.Problem, s problem.Solution) {
	infeasible := o.Infeasible
	*o = outcomeOf(p, s, o.Bound)
	o.Infeasible = infeasible
}

// Factor is the best approximation factor that is known for the problem's objective.
func Factor(p *problem.Problem) float64 {
	if p.Objective.Kind == objective.Minimax && !p.Graph.Bipartite() && problem.Uniform(p.Objective.Weights) {
		return search.SimilarFactor
	}
	return rounding.KMZFactor
}
