package total

// mostGenerations ends the search of a tiny problem, which would not use up its budget.
const mostGenerations = 30

// Evolve crosses the best clustering so far with one new clustering after another, for as long as the budget lasts.
func (m *Memetic) Evolve() []int32 {
	best := m.Agglomerate()
	for generation := 1; generation < mostGenerations && !m.budget.Out(); generation++ {
		child := m.Cross(best, m.Agglomerate())
		best = recombine(m.p, best, child)
	}
	return best
}
