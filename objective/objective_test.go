package objective_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/objective"
)

func TestLargePDoesNotOverflow(t *testing.T) {
	o := objective.New(objective.Spec{Kind: objective.Norm, P: 1e6}, []float64{1, 1})
	if got := o.Value([]float64{1e200, 1e199}); got != 1e200 {
		t.Errorf("got %v", got)
	}
}

func TestTangentsTouchAndStayBelow(t *testing.T) {
	for seed, rng := range brute.Seeded(500) {
		o := objective.New(brute.Spec(rng), brute.Weights(rng, 7))
		at, elsewhere := brute.Weights(rng, 7), brute.Weights(rng, 7)
		p, offset := o.Tangent(at)
		floats.Mul(p, o.Weights)
		above := func(errs []float64) float64 { return offset + floats.Dot(p, errs) - o.Value(errs) }
		if math.Abs(above(at)) > 1e-9 || above(elsewhere) > 1e-9 {
			t.Fatalf("seed %d: %v is no tangent of %+v at %v", seed, p, o, at)
		}
	}
}

// A projection p is in the ball, and no point q of the ball has (target-p).(q-p) > 0.
func TestProjection(t *testing.T) {
	const n = 7
	for seed, rng := range brute.Seeded(500) {
		o := objective.New(brute.Spec(rng), brute.Weights(rng, n))
		if o.Kind == objective.Convex || o.Kind == objective.Total {
			continue
		}
		p, target, step := make([]float64, n), make([]float64, n), make([]float64, n)
		for v := range p {
			target[v] = rng.NormFloat64()
			step[v] = 0.1 + rng.Float64()
		}
		o.Projector().Project(p, target, step)
		if factor := o.Normalize(slices.Clone(p)); factor > 0 && factor < 1-1e-8 {
			t.Fatalf("seed %d: %v is outside the ball", seed, p)
		}
		for range 20 {
			q := brute.Weights(rng, n)
			o.Normalize(q)
			angle := 0.0
			for v := range p {
				angle += (target[v] - p[v]) * (q[v] - p[v]) / step[v]
			}
			if angle > 1e-7 {
				t.Fatalf("seed %d: %v is not the nearest point", seed, p)
			}
		}
	}
}
