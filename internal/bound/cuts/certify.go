package cuts

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/bound"
)

// Tangent is a linear function of the errors, Offset plus the sum of Slopes[v] * error(v),
// that is at most the objective wherever the caps are met. No slope is negative.
type Tangent struct {
	Slopes []float64
	Offset float64
}

// Cost is what violating the pair adds to the tangent.
func (t Tangent) Cost(p Pair) float64 { return math.Abs(p.Weight) * (t.Slopes[p.U] + t.Slopes[p.V]) }

// Certificate is a finite lower bound, and what each pair adds to it if it is decided the other way.
type Certificate struct {
	Bound float64
	// Reduced is, by variable, the cost of being together less that of being apart.
	Reduced []float64
}

// Certify bounds the clusterings that agree with the states, which are by variable.
//
// It is weak duality. For each row, a multiplier y >= 0 times (Least - the literals that hold) is at most 0 in
// every clustering, so adding it to the tangent gives a lower bound. That sum has one term for each
// pair, and is least where each free pair takes its cheaper side.
func (m *Model) Certify(t Tangent, rows []Row, states []State) Certificate {
	loads := make([]float64, 2*len(m.Pairs)) // by literal, the sum of its rows' multipliers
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
			terms = append(terms, t.Slopes[v]*err)
			forced += t.Slopes[v] * err
		}
	}
	magnitude := 2*floats.Sum(loads) + forced + math.Abs(t.Offset)
	reduced := make([]float64, len(m.Pairs))
	for e, pair := range m.Pairs {
		together, apart := -loads[2*e], -loads[2*e+1]
		if pair.Weight > 0 {
			apart += t.Cost(pair)
		} else {
			together += t.Cost(pair)
		}
		reduced[e] = together - apart
		cost := apart
		if states[e] == Together || states[e] == Free && together < apart {
			cost = together
		}
		terms = append(terms, cost)
		magnitude += math.Abs(cost)
	}
	proven := floats.SumCompensated(terms) - bound.RoundingError*magnitude
	if !isFinite(proven) { // after an overflow, only what holds without any multipliers is proven
		proven = m.Problem.Least()
		clear(reduced)
	}
	return Certificate{Bound: proven, Reduced: reduced}
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// Flipped bounds the clusterings in which a free variable also takes its dearer side.
func (c Certificate) Flipped(e int32) float64 {
	return c.Bound + math.Abs(c.Reduced[e])*(1-bound.RoundingError)
}

// ChargeCap adds a multiple of v's error less its cap, which is at most 0 wherever the cap is met.
func (t *Tangent) ChargeCap(v int32, multiplier, limit float64) {
	const forgiven = 1 + 2e-12 // objective.Within lets an error pass its cap by less than this factor
	t.Slopes[v] += multiplier
	t.Offset -= multiplier * limit * forgiven
}
