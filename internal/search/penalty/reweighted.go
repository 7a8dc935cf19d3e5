package penalty

import (
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
	"github.com/localcc/localcc/internal/search/total"
)

const (
	// randomWeightPower gives the random weights a heavy tail, so that a few hubs lead.
	randomWeightPower = 4
	// leastRandomWeight keeps any vertex from being ignored.
	leastRandomWeight = 1e-4
)

// Reweighted returns a new clustering with a low total, under random vertex weights that favour the vertices
// whose errors are near the peak. Its clusters form around different hubs each time.
func Reweighted(
	p *problem.Problem, peak *Surrogate, errs []float64, seed, stream uint64, budget *effort.Budget,
) []int32 {
	rng := search.NewRandom(seed, stream)
	height := peak.Peak(errs)
	weights := slices.Repeat([]float64{leastRandomWeight}, p.N())
	for v := range int32(p.N()) {
		if errAtPeak := peak.errorAt(v, height); errAtPeak > 0 {
			weights[v] += math.Pow(rng.Exponential()*errs[v]/errAtPeak, randomWeightPower)
		}
	}
	budget.Spend(50 * p.N())
	return total.NewLocalMoving(p, weights, seed, stream).Descend(p.Finest(), budget)
}
