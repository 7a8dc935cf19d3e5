package penalty

import (
	"math"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
	"github.com/localcc/localcc/internal/search/total"
)

// Reweighted returns a new clustering with a low total, under random vertex weights that favour those
// whose errors are near the peak. Its clusters form around different hubs each time.
func Reweighted(p *problem.Problem, peak *Surrogate, errs []float64, seed, stream uint64, budget *effort.Budget) []int32 {
	rng, weights, height := search.NewRandom(seed, stream), make([]float64, p.N()), peak.Peak(errs)
	for v := range int32(p.N()) {
		if weights[v] = LeastRandomWeight; peak.errorAt(v, height) > 0 {
			weights[v] += math.Pow(rng.Exponential()*errs[v]/peak.errorAt(v, height), RandomWeightPower)
		}
	}
	budget.Spend(50 * p.N())
	return total.NewLocalMoving(p, weights, seed, stream).Descend(p.Finest(), budget)
}
