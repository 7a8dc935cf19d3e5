package lpform

import "github.com/localcc/localcc/internal/base/simplex"

// packing returns a lower bound, over all metrics, on the sum of p[v] times v's
// weighted error. It shrinks the multipliers factor * y until no pair carries
// more than its cost, then grows them into the room that is left.
func (m *model) packing(p []float64, factor float64) float64 {
	room, load := make([]float64, len(m.variables)), make([]float64, len(m.variables))
	for e, pair := range m.variables {
		room[e] = pair.atU*p[pair.u] + pair.atV*p[pair.v]
	}
	for r, y := range m.y {
		for _, e := range m.row(r) {
			load[e] += factor * y
		}
	}
	fits := load
	for e := range fits {
		if e >= m.fixed && load[e] > room[e] {
			fits[e] = room[e] / load[e]
		} else {
			fits[e] = 1
		}
	}
	total := 0.0
	take := func(r int, y float64) {
		total += y
		for _, e := range m.row(r) {
			room[e] -= y
		}
	}
	for r, y := range m.y {
		if y > 0 {
			take(r, factor*y*m.least(r, fits))
		}
	}
	for r := range m.y {
		take(r, max(0, m.least(r, room)))
	}
	const roundingAllowance = 1 - 1e-11
	return total * m.scale * roundingAllowance
}

// least is the smallest value at the variables of row r that are not fixed.
// There always is one, or the links would contradict each other.
func (m *model) least(r int, values []float64) float64 {
	least := simplex.MaxCoefficient * simplex.MaxCoefficient
	for _, e := range m.row(r) {
		if int(e) >= m.fixed && values[e] < least {
			least = values[e]
		}
	}
	return least
}
