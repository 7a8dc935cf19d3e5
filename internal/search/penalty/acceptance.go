package penalty

import (
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
	"github.com/localcc/localcc/objective"
)

// negligible is a share of a step that is too small to matter, but far above rounding error.
const negligible = 0.01

// acceptance returns the penalty that decides which moves are kept. It is sharp enough to follow the objective itself.
func (s *Surrogate) acceptance(level float64) penalty {
	smoothing := sharpSmoothing
	if s.Shape == Hinge {
		smoothing = negligible
	}
	acceptance := s.penalty(level, smoothing, tieBreak, 0)
	acceptance.power = s.P
	return acceptance
}

// Under a Peak, the vertices within a step of the level are counted before the penalties are compared.
const (
	// A vertex counts 2^peakSteepness times less for each step below the level, so that lowering
	// one from the peak is worth raising a thousand to just under it.
	peakSteepness = 10
	// mostPeakCost limits the count of a vertex far above the level, so that the others still show in a sum.
	mostPeakCost = 1e6
)

// cost is v's cost at an error, for deciding what is kept.
func (p *penalty) cost(v int32, err float64) search.Cost {
	s := p.surrogate
	cost := search.Cost{Penalty: p.at(v, err)}
	if s.Caps != nil && !objective.Within(err, s.Caps[v]) {
		cost.Excess = err - s.Caps[v]
	}
	if s.Shape == Peak && s.Slopes[v] > 0 {
		nearness := (s.Height(v, err)-p.level)/s.step + 1 // 1 at the level, and 0 a step below
		if nearness > negligible {
			cost.Peak = min(mostPeakCost, search.Exp2(peakSteepness*(nearness-1)))
		}
	}
	return cost
}

// Recombine takes each region from the solution that is better there under this surrogate. See search.Recombine.
func (s *Surrogate) Recombine(a, b problem.Solution) []int32 {
	level := s.Level
	if s.Shape == Peak {
		level = s.Peak(a.Errors)
	}
	acceptance := s.acceptance(level)
	return search.Recombine(a.Labels, b.Labels, func(v int32) search.Cost {
		change := acceptance.cost(v, b.Errors[v])
		change.Add(acceptance.cost(v, a.Errors[v]), -1)
		return change
	})
}
