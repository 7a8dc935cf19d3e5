package cuts

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Tangent is a linear function of the errors, Offset plus the sum of Slopes[v] * error(v),
// that is at most the objective wherever the caps are met. No slope is negative.
type Tangent struct {
	Slopes []float64
	Offset float64
}

// Cost is what violating the pair adds to the tangent.
func (t Tangent) Cost(p Pair) float64 { return math.Abs(p.Weight) * (t.Slopes[p.U] + t.Slopes[p.V]) }

// Certificate is a lower bound, and what each pair adds to it if it is decided the other way.
type Certificate struct {
	Bound float64
	// Reduced is, by variable, the cost of being together less that of being apart.
	Reduced []float64
}

// roundingError is the share of all the terms in a certificate that it gives up for rounding.
const roundingError = 1e-12

// Certify bounds the clusterings that agree with the states, which are by variable. It is weak duality: each row's
// multiplier is paid out in advance and charged back to its literals, and each pair then takes its cheaper side.
func (m *Model) Certify(t Tangent, rows []Row, states []State) Certificate {
	loads := make([]float64, 2*len(m.Pairs)) // by literal
	terms := make([]float64, 0, len(m.Pairs)+len(rows)+2)
	for _, row := range rows {
		if y := row.Multiplier; y > 0 {
			terms = append(terms, y*float64(row.Least))
			for _, l := range row.Literals {
				loads[l] += y
			}
		}
	}
	terms = append(terms, t.Offset)
	forced := 0.0
	for v, err := range m.Forced {
		if err > 0 {
			terms, forced = append(terms, t.Slopes[v]*err), forced+t.Slopes[v]*err
		}
	}
	c, turnover := Certificate{Reduced: make([]float64, len(m.Pairs))}, 2*floats.Sum(loads)+forced+math.Abs(t.Offset)
	for e, pair := range m.Pairs {
		together, apart := -loads[2*e], -loads[2*e+1]
		if pair.Weight > 0 {
			apart += t.Cost(pair)
		} else {
			together += t.Cost(pair)
		}
		cost := apart
		if c.Reduced[e] = together - apart; states[e] == Together || states[e] == Free && together < apart {
			cost = together
		}
		terms, turnover = append(terms, cost), turnover+math.Abs(cost)
	}
	if c.Bound = floats.SumCompensated(terms) - roundingError*turnover; math.IsNaN(c.Bound) || math.IsInf(c.Bound, 0) {
		c.Bound = math.Inf(-1)
	}
	return c
}

// Flipped bounds the clusterings in which a free variable also takes its dearer side.
func (c Certificate) Flipped(e int32) float64 {
	return c.Bound + math.Abs(c.Reduced[e])*(1-roundingError)
}

// ChargeCap adds a multiple of v's error less its cap, which is at most 0 wherever the cap is met.
func (t *Tangent) ChargeCap(v int32, multiplier, limit float64) {
	const forgiven = 1 + 2e-12 // more than objective.Within does
	t.Slopes[v] += multiplier
	t.Offset -= multiplier * limit * forgiven
}
