package brute

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/objective"
)

// Spec returns an objective of any kind.
func Spec(rng *rand.Rand) objective.Spec {
	return Pick(rng,
		objective.Spec{}, objective.Spec{}, objective.Spec{Kind: objective.Total},
		objective.Spec{Kind: objective.Norm, P: Pick(rng, 1.5, 2, 3, 400)},
		objective.Spec{Kind: objective.TopK, K: 2 + rng.IntN(3)},
		objective.Spec{Kind: objective.Convex, Func: Quadratic},
	)
}

// Separable returns an objective that BySubsets can solve.
func Separable(rng *rand.Rand) objective.Spec {
	return Pick(rng,
		objective.Spec{}, objective.Spec{}, objective.Spec{Kind: objective.Total},
		objective.Spec{Kind: objective.Norm, P: 2},
	)
}

// Quadratic is a convex function that is neither a norm nor 0 at 0.
func Quadratic(errs, subgradient []float64) (float64, error) {
	value := 1.0
	for v, e := range errs {
		value += e * (e + float64(v%2))
		if subgradient != nil {
			subgradient[v] = 2*e + float64(v%2)
		}
	}
	return value, nil
}

// Weights returns n vertex weights: all 1, a few halves, or real.
func Weights(rng *rand.Rand, n int) []float64 {
	weights := slices.Repeat([]float64{1}, n)
	draw := Pick(rng, nil, nil, func() float64 { return float64(rng.IntN(5)) / 2 }, rng.ExpFloat64)
	if draw != nil {
		for v := range weights {
			weights[v] = draw()
		}
	}
	return weights
}

// Labels returns a random clustering of n vertices.
func Labels(rng *rand.Rand, n int) []int32 {
	clusters := 1 + rng.IntN(max(1, n))
	labels := make([]int32, n)
	for v := range labels {
		labels[v] = int32(rng.IntN(clusters))
	}
	return labels
}

// Decision returns a minimax instance whose caps are near the edge of feasibility, and whether they can be met.
// With unit, its graph comes from Unit.
func Decision(rng *rand.Rand, unit bool) (in Instance, feasible bool) {
	n := 2 + rng.IntN(8)
	g := Any(rng, n)
	if unit {
		g = Unit(rng, graph.Square(n))
	} else if rng.IntN(3) == 0 {
		g = Wide(rng, n)
	}
	const justBelow = 1 - 1e-9
	in = Constrained(rng, g, objective.Spec{})
	level := in.Optimum() * Pick(rng, 1, 1, justBelow, justBelow, 0.8, 0.5)
	for _, weight := range in.Objective.Weights {
		limit := math.Inf(1)
		if weight > 0 {
			limit = level / weight
		}
		if grain := g.Grain(); grain > 0 {
			limit = grain * math.Floor(limit/grain*(1+1e-12))
		}
		in.Objective.Caps = append(in.Objective.Caps, limit)
	}
	return in, !math.IsInf(in.Optimum(), 1)
}
