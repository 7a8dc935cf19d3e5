package matrix

import (
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/search"
)

// The temperatures are multiples of typicalMargin. An annealing starts between coolestStart and hottestStart.
const (
	// coolestStart suits random matrices, whose clusters stop changing at a temperature of about 0.25.
	coolestStart = 0.2
	// hottestStart suits matrices with clear clusters, which have to be melted.
	hottestStart = 0.9
	// finalTemperature is where moves that lose have all but stopped.
	finalTemperature = 0.08
)

// partnersTried is how many vertices a move looks at for a lone partner. Looking at all would undo the table's speed.
const partnersTried = 16

// descentShare of the budget is kept back for the descent that ends an annealing.
const descentShare = 0.05

// Anneal reheats labels to a random temperature and cools them over the budget. The result may be worse than labels.
func (t *Table) Anneal(labels []int32, budget *effort.Budget) []int32 {
	loaded := t.load(labels, budget)
	if !loaded {
		return labels
	}
	unit := t.typicalMargin()
	hot := unit * t.rng.Between(coolestStart, hottestStart)
	cold := unit * finalTemperature
	work := float64(budget.Left())
	reserve := descentShare * work
	best, bestGain := labels, 0.0
	for float64(budget.Left()) > reserve && !budget.Out() {
		// Even steps in 1/T spend most of the work where the clusters freeze.
		done := (work - float64(budget.Left())) / (work - reserve)
		temperature := 1 / (1/hot + done*(1/cold-1/hot))
		for v := int32(0); int(v) < len(t.rowOf) && !budget.Out(); v++ {
			t.place(v, temperature*t.rng.Exponential(), partnersTried)
		}
		if t.gain > bestGain+tieMargin*unit {
			best, bestGain = t.labels(), t.gain
		}
	}
	t.descend()
	if t.gain < bestGain && bestGain > 0 { // the annealing passed through a better clustering than its last
		t.load(best, budget)
		t.descend()
	}
	return t.labels()
}

// typicalMargin is the median of what the vertices would lose by their best moves.
func (t *Table) typicalMargin() float64 {
	var margins []float64
	for v, own := range t.rowOf {
		var present, best float64
		for c, row := range t.rows[:t.count] {
			if int32(c) == own {
				present = row[v]
			} else if row[v] > best {
				best = row[v]
			}
		}
		if present > best {
			margins = append(margins, present-best)
		}
	}
	t.budget.Spend((2*t.count + 100) * len(t.rowOf))
	if len(margins) == 0 {
		return search.TypicalWeight(t.g)
	}
	slices.Sort(margins)
	return margins[len(margins)/2]
}
