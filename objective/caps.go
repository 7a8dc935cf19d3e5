package objective

import (
	"math"
	"slices"
)

// capSlack is the relative rounding error forgiven at a cap, so that 0.1 + 0.2
// is within a tolerance of 0.3.
const capSlack = 1e-12

// Within reports whether an error respects a cap.
func Within(err, limit float64) bool { return err <= limit*(1+capSlack) }

// Over returns the vertices whose error is above their cap.
func (o *Objective) Over(errs []float64) (over []int32) {
	for v, limit := range o.Caps {
		if !Within(errs[v], limit) {
			over = append(over, int32(v))
		}
	}
	return over
}

// Capped returns the objective with every weighted error also capped at worst.
func (o *Objective) Capped(worst float64) *Objective {
	caps := slices.Repeat([]float64{math.Inf(1)}, len(o.Weights))
	copy(caps, o.Caps)
	for v, weight := range o.Weights {
		if weight > 0 {
			caps[v] = min(caps[v], worst/weight)
		}
	}
	return &Objective{Spec: o.Spec, Weights: o.Weights, Caps: caps}
}
