package subsolver

import (
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/search/penalty"
	"github.com/localcc/localcc/portfolio"
)

// Polish makes the searches that lower the total error without raising the worst error of the whole graph.
type Polish struct {
	w     *Workspace
	total *penalty.Surrogate
}

// NewPolish returns a Polish under the worst error that there is now.
func (w *Workspace) NewPolish() Polish {
	level := max(w.value(), w.Incumbent.Elsewhere)
	return Polish{w: w, total: w.totalWithin(w.Problem.Objective.Capped(level).Caps)}
}

// RestoreBase takes back the regions of the Base that are better.
func (p Polish) RestoreBase() portfolio.Subsolver {
	w := p.w
	return portfolio.Once(polishLabel, 0, func(*effort.Budget) func() {
		return w.submitting(w.Evaluate(p.total.Recombine(w.best(), w.Base)))
	})
}

// ByMultipliers lets errors cross the cap and pushes them back, as CappedSearch does.
func (p Polish) ByMultipliers() portfolio.Subsolver { return p.w.cappedSearch(polishLabel, p.total) }

// wholeSweepWork, for each unit of size, is several sweeps over all vertices.
const wholeSweepWork = 120

// ByIterations anneals within the cap, as SumSearch does. If a round is too short for all vertices, it sweeps only
// those whose errors differ from the Base's.
func (p Polish) ByIterations() portfolio.Subsolver {
	w := p.w
	sweepsAll := w.quantum() >= wholeSweepWork*w.size()
	var swept []int32
	for v, e := range w.best().Errors {
		if sweepsAll || e != w.Base.Errors[v] {
			swept = append(swept, int32(v))
		}
	}
	return w.penaltySearch(polishLabel, func() *penalty.Surrogate { return p.total }, swept)
}
