package engine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/parallel"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio/param"
)

// pass is one turn for each of some components.
type pass struct {
	over []*component
	step func(*plan, context.Context)
	// scale multiplies the effort, unless it is 0.
	scale float64
	// Under minimax a component goes down to the bound of the whole, and has no turn if
	// it is there already. With keepsValue it has one, and may rise to the whole's value.
	keepsValue bool
	// worstDecides gives each component the effort that it would have alone, but
	// asks it only to get down to the worst of those before it.
	worstDecides bool
	// unsliced lets each turn finish, where otherwise it ends with its share of a time limit.
	unsliced bool
	// endless is for a plan.
	endless bool
}

// persist makes a pass over the open components. A timed run makes more, each with
// twice the effort, until the whole is optimal or proven infeasible.
func (cs *components) persist(ctx context.Context, p pass, open func(*component) bool) {
	for p.scale = 1; !effort.Ended(ctx); p.scale = min(2*p.scale, param.MostEffortScale) {
		whole := cs.Status()
		decided := whole.Infeasible || whole.Feasible && cs.Meets(whole.Value, whole.Bound)
		if decided && p.scale > 1 {
			return
		}
		if whole.Infeasible {
			p.scale = param.NearestShare
		}
		goesOn := cs.settings.Timed && !decided
		p.over = cs.matching(open)
		p.endless = goesOn && len(p.over) == 1
		if cs.pass(ctx, p); !goesOn || len(p.over) == 0 {
			return
		}
	}
}

// pass works in batches that double. The first component has all the threads, and
// each batch starts from the floor that those before it left, whatever the threads.
func (cs *components) pass(ctx context.Context, p pass) {
	sizeFrom := make([]float64, len(p.over)+1)
	for i, c := range slices.Backward(p.over) {
		sizeFrom[i] = sizeFrom[i+1] + float64(c.Size)
	}
	floor := math.Inf(-1)
	if p.keepsValue {
		floor = cs.Status().Value
	}
	for lo, hi := 0, 1; lo < len(p.over) && !effort.Ended(ctx); lo, hi = hi, min(2*hi+1, len(p.over)) {
		if cs.Objective.Kind == objective.Minimax {
			floor = max(floor, cs.Bound())
		}
		batch, batchSize := []int{}, 0.0
		for i := lo; i < hi; i++ {
			if c := p.over[i]; p.keepsValue || !c.Feasible || c.Value > floor {
				batch, batchSize = append(batch, i), batchSize+float64(c.Size)
			}
		}
		together := min(cs.settings.Workers, len(batch))
		parallel.For(together, len(batch), func(_, k int) {
			c := p.over[batch[k]]
			timeShare := float64(together) * float64(c.Size) / sizeFrom[batch[k]]
			if p.worstDecides {
				timeShare = max(timeShare, param.WorstTimeShare/float64(batch[k]+1))
			} else if p.unsliced {
				timeShare = 1
			}
			limited, stop := cs.settings.Share(ctx, timeShare)
			defer stop()
			share := float64(c.Size) / sizeFrom[0]
			cs.take(limited, c, p.step, turn{
				effort: p.effort(cs.run.budgets, c.Size, sizeFrom[0], share),
				floor:  floor, endless: p.endless, workers: cs.settings.Workers / together, memoryShare: float64(c.Size) / batchSize,
			})
		})
		for i := lo; i < hi && p.worstDecides; i++ {
			floor = max(floor, p.over[i].Value)
		}
	}
}

// effort is a component's share of what all in the pass would get as one problem.
// It is never more than it would get alone, nor too little to be of use.
func (p pass) effort(budgets param.Budgets, size int64, total, share float64) int64 {
	work := float64(budgets.Effort.For(size))
	if !p.worstDecides {
		work = min(work, max(share*float64(budgets.Effort.For(int64(total))), float64(budgets.Least.For(size))))
	}
	return int64(work * cmp.Or(p.scale, 1))
}
