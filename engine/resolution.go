package engine

import (
	"context"
	"math"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/community"
	"github.com/localcc/localcc/portfolio/param"
)

// searchResolution bisects for the wanted number of communities, and starts the run from them. The number
// rises with the resolution but may skip the one wanted, so the clustering nearest above is merged down.
func (s *communitySearch) searchResolution(ctx context.Context) (err error) {
	limited, stop := s.settings().Share(ctx, param.ResolutionTimeShare)
	defer stop()
	target := max(s.count, s.components)
	lo, hi, nearest, model := 0.0, math.Inf(1), math.MaxInt, s.model
	var best []int32
	for range param.ResolutionSteps {
		total, err := s.forTotal(model)
		if err != nil {
			return err
		}
		labels := total.quickTotal(limited)
		if best != nil && effort.Ended(limited) {
			break
		}
		count, resolution := graph.Renumber(labels), model.Resolution
		if count >= target && count <= nearest || count < target && nearest == math.MaxInt {
			s.model, best = model, labels
		}
		if count >= target {
			hi, nearest = resolution, min(nearest, count)
		} else {
			lo = resolution
		}
		if count == target || hi < lo*param.ResolutionPrecision {
			break
		}
		if resolution = math.Sqrt(lo * hi); lo == 0 {
			resolution = hi / param.ResolutionStride
		} else if math.IsInf(hi, 1) {
			resolution = lo * param.ResolutionStride
		}
		if model, err = community.New(s.network, resolution); err != nil {
			return err
		}
	}
	if s.Problem, err = s.opts.problem(s.model.Graph); err == nil {
		s.warm = community.MergeDownTo(ctx, s.Problem, best, s.count)
	}
	return err
}

// quickTotal returns a clustering with a low total error, and looks for no bound.
func (r *run) quickTotal(ctx context.Context) []int32 {
	p := r.descend(ctx)
	p.multilevel(ctx)
	return p.Best.Labels
}
