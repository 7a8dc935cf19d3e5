// Package objective holds the monotone convex functions of the error vector
// that a clustering can minimise, and their duals.
//
// A vertex's weighted error is its error times its vertex weight, and its cap is the most error that it may have.
// Every objective but Convex is a norm of the weighted errors e, and so is the largest p·e over the multipliers p
// in a convex set, its dual ball. Any p in that ball gives a linear function that is nowhere above the objective.
package objective

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/fault"
)

// Kind is a family of functions of the weighted errors.
type Kind int

// The families.
const (
	Minimax Kind = iota // the largest
	Total               // the violated weight, each pair counted once
	Norm                // the lp norm
	TopK                // the sum of the K largest
	Convex              // a function of the user's
)

// Func evaluates a convex, monotone function at errs. If subgradient is not
// nil, it writes one there. Calls never overlap.
type Func func(errs, subgradient []float64) (float64, error)

// Spec names an objective. The zero value is minimax.
type Spec struct {
	Kind Kind
	P    float64 // for Norm
	K    int     // for TopK
	Func Func    // for Convex
}

// Check refuses parameters out of range.
func (s Spec) Check() error {
	switch {
	case s.Kind < Minimax || s.Kind > Convex:
		return fault.Invalid("unknown objective %d", s.Kind)
	case s.Kind == Norm && (s.P < 1 || math.IsNaN(s.P)):
		return fault.Invalid("the lp norm needs p >= 1, got %v", s.P)
	case s.Kind == TopK && s.K < 1:
		return fault.Invalid("TopK needs k >= 1, got %d", s.K)
	case s.Kind == Convex && s.Func == nil:
		return fault.Invalid("a convex objective needs its function")
	}
	return nil
}

// Objective is a Spec bound to the vertices of one graph. Here Total is the
// plain sum of the weighted errors: any halving is in Weights.
type Objective struct {
	Spec
	// Weights multiply the errors. Vertices that do not count weigh 0.
	Weights []float64
	// Caps are the most error that each vertex may have; nil means no limits.
	Caps []float64
}

// New binds a Spec to weights, which it keeps, and reduces it to the simplest
// Kind that is the same function.
func New(s Spec, weights []float64) *Objective {
	counts := func(weight float64) bool { return weight > 0 }
	switch {
	case s.Kind == Norm && math.IsInf(s.P, 1), s.Kind == TopK && s.K == 1:
		s.Kind = Minimax
	case s.Kind == Norm && s.P == 1, s.Kind == TopK && s.K >= floats.Count(counts, weights):
		s.Kind = Total
	}
	return &Objective{Spec: s, Weights: weights}
}

// Restrict returns the objective on some of the vertices. One that is not
// Separable keeps the value of the whole, with the other vertices' errors as in
// errs, or 0 if that is nil.
func (o *Objective) Restrict(vertices []int32, errs []float64) *Objective {
	part := &Objective{Spec: o.Spec, Weights: graph.Gather(o.Weights, vertices), Caps: graph.Gather(o.Caps, vertices)}
	if o.Separable() || o.Kind == TopK && errs == nil {
		return part
	}
	// The part becomes a Convex function that writes its weighted errors among all the others, and asks the whole.
	all := make([]float64, len(o.Weights))
	if errs != nil {
		all = o.weighted(errs)
	}
	whole := &Objective{Spec: o.Spec, Weights: slices.Repeat([]float64{1}, len(all))}
	part.Spec = Spec{Kind: Convex, Func: func(weighted, subgradient []float64) (float64, error) {
		for i, v := range vertices {
			all[v] = weighted[i]
		}
		if subgradient != nil {
			slopes, _ := whole.Tangent(all)
			copy(subgradient, graph.Gather(slopes, vertices))
		}
		return whole.Value(all), nil
	}}
	return part
}

// Separable reports whether the value over disjoint sets of vertices follows
// from the value on each, by Join.
func (o *Objective) Separable() bool { return o.Kind == Minimax || o.Kind == Total || o.Kind == Norm }

// Join combines the values of a separable objective on two disjoint sets.
func (o *Objective) Join(a, b float64) float64 {
	if o.Kind == Total {
		return a + b
	}
	a, b = max(a, b), min(a, b)
	if o.Kind == Minimax || b == 0 {
		return a
	}
	if o.P == 2 {
		return math.Hypot(a, b)
	}
	return a * math.Pow(1+math.Pow(b/a, o.P), 1/o.P)
}

// Value is the objective at an error vector.
func (o *Objective) Value(errs []float64) float64 {
	switch o.Kind {
	case Total:
		return floats.Dot(o.Weights, errs)
	case Minimax:
		return o.Worst(errs)
	case Norm:
		return norm(o.weighted(errs), o.P)
	case TopK:
		return floats.Sum(o.largest(errs))
	default:
		return o.call(o.weighted(errs), nil)
	}
}

// Worst is the largest weighted error.
func (o *Objective) Worst(errs []float64) float64 {
	worst := 0.0
	for v, e := range errs {
		worst = max(worst, o.Weights[v]*e)
	}
	return worst
}

// Threshold is the weighted error below which a vertex does not affect the
// value: the K-th largest for TopK, the largest for Minimax, and otherwise 0.
func (o *Objective) Threshold(errs []float64) float64 {
	switch o.Kind {
	case Minimax:
		return o.Worst(errs)
	case TopK:
		return o.largest(errs)[0]
	default:
		return 0
	}
}

// largest returns the K largest weighted errors in ascending order.
func (o *Objective) largest(errs []float64) []float64 {
	sorted := o.weighted(errs)
	slices.Sort(sorted)
	return sorted[max(0, len(sorted)-o.K):]
}

func (o *Objective) weighted(errs []float64) []float64 {
	return floats.MulTo(make([]float64, len(errs)), o.Weights, errs)
}

// norm is the lp norm. It divides by the largest entry first, so that no power overflows.
func norm(values []float64, p float64) float64 {
	largest := 0.0
	for _, x := range values {
		largest = max(largest, math.Abs(x))
	}
	if largest == 0 {
		return 0
	}
	sum := 0.0
	for _, x := range values {
		if share := x / largest; p == 2 { // Pow would take ten times as long
			sum += float64(share * share)
		} else {
			sum += math.Pow(share, p)
		}
	}
	return largest * math.Pow(sum, 1/p)
}

// call runs the user's function. A failure unwinds the solver as a panic, which
// fault.Recover turns back into an error at the engine's entry.
func (o *Objective) call(weighted, subgradient []float64) float64 {
	value, err := o.Func(weighted, subgradient)
	if err != nil {
		panic(fault.New(fault.ErrCallback, "the objective function failed: %v", err))
	}
	if math.IsNaN(value) || math.IsInf(value, 0) {
		panic(fault.Invalid("the objective function returned %v; it must be finite", value))
	}
	for i, slope := range subgradient {
		if slope < 0 || math.IsNaN(slope) || math.IsInf(slope, 0) {
			panic(fault.Invalid("the subgradient is %v at position %d; "+
				"it must be finite and >= 0, as f must not decrease", slope, i))
		}
	}
	return value
}

// PlainTotal is the weight of the violated pairs among n vertices. The caps may be nil.
func PlainTotal(n int, caps []float64) *Objective {
	return &Objective{Spec: Spec{Kind: Total}, Weights: slices.Repeat([]float64{0.5}, n), Caps: caps}
}
