package subsolver

import (
	"math"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/search/penalty"
	"github.com/localcc/localcc/portfolio/param"
)

// The starts that a search by multipliers takes in turn.
type start int

const (
	sampledClusters start = iota // the base, with the clusters that a tree is at
	reweighted
	shakenBase
	shakenBest
)

var starts = []start{sampledClusters, reweighted, sampledClusters, shakenBase, shakenBest}

// byMultipliers runs searches by multipliers for a round, and returns their best labels, or nil.
func (p *peakSearch) byMultipliers(worker int, budget *effort.Budget) (labels []int32) {
	s, height, best := p.w.multiplierSearch(worker), p.height(), math.Inf(1)
	patience := func() int {
		if s.Best <= height+p.peak.Margin(height, param.PromisingShare) {
			return param.PromisingSweeps
		}
		return param.StaleSweeps
	}
	for restart := p.restart; best > p.peak.Target && !budget.Out(); restart = false {
		switch state := &p.workers[worker]; {
		case restart || s.Stale >= patience() && height < state.lowest:
			s.Start(p.w.Best.Labels, budget)
			state.lowest = height
		case s.Stale >= patience():
			p.startAfresh(s, worker, budget)
		}
		if s.LowerPeak(p.peak, patience(), budget); s.Best < best {
			best, labels = s.Best, s.Labels()
		}
	}
	return labels
}

func (p *peakSearch) startAfresh(s *penalty.MultiplierSearch, worker int, budget *effort.Budget) {
	w, turn := p.w, p.workers[worker].starts+worker/2
	p.workers[worker].starts++
	switch kind, sample := starts[turn%len(starts)], w.samples[turn%len(w.samples)]; {
	case kind == sampledClusters && sample != nil:
		s.Start(w.Base.Labels, budget)
		s.WarmStart(p.peak, sample, p.height(), budget)
	case kind == reweighted && w.Effort >= param.ReweightedWork*w.Size():
		budget.Lend(param.ReweightedWork*w.Size(), func(descent *effort.Budget) {
			s.Start(penalty.Reweighted(w.Problem, p.peak, w.Base.Errors, w.Seed, uint64(turn<<16+worker), descent), budget)
		})
	case kind == shakenBest:
		s.Start(w.Best.Labels, budget)
		s.Shake(p.peak, budget)
	default:
		s.Start(w.Base.Labels, budget)
		s.Shake(p.peak, budget)
	}
}
