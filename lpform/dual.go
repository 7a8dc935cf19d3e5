package lpform

import "github.com/localcc/localcc/internal/base/simplex"

// dualBound returns a lower bound, over all metrics, on the sum of p[v] times v's weighted error.
//
// By weak duality, the rows' multipliers add up to such a bound if no pair's load, the sum of the
// multipliers of its rows, is above its cost. So the multipliers factor * y are shrunk until that
// holds, and then grown into what is left of the costs. A fixed pair is never violated, and takes any load.
func (m *model) dualBound(p []float64, factor float64) float64 {
	residual := make([]float64, len(m.variables))
	for e, pair := range m.variables {
		residual[e] = pair.atU*p[pair.u] + pair.atV*p[pair.v]
	}
	load := make([]float64, len(m.variables))
	for r, y := range m.y {
		for _, e := range m.row(r) {
			load[e] += factor * y
		}
	}
	shrink := load // reuses the memory
	for e := range shrink {
		if e >= m.fixed && load[e] > residual[e] {
			shrink[e] = residual[e] / load[e]
		} else {
			shrink[e] = 1
		}
	}
	total := 0.0
	take := func(r int, y float64) {
		total += y
		for _, e := range m.row(r) {
			residual[e] -= y
		}
	}
	for r, y := range m.y {
		if y > 0 {
			take(r, factor*y*m.leastInRow(r, shrink))
		}
	}
	for r := range m.y {
		take(r, max(0, m.leastInRow(r, residual)))
	}
	const roundingAllowance = 1 - 1e-11
	return total * m.scale * roundingAllowance
}

// leastInRow is the smallest value at the variables of row r that are not fixed.
// There always is one, or the links would contradict each other.
func (m *model) leastInRow(r int, values []float64) float64 {
	least := simplex.MaxCoefficient * simplex.MaxCoefficient
	for _, e := range m.row(r) {
		if int(e) >= m.fixed && values[e] < least {
			least = values[e]
		}
	}
	return least
}
