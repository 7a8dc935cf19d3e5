package plan

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/parallel"
	"github.com/localcc/localcc/objective"
)

// pass says what turn each of some components gets.
type pass struct {
	step    step
	sharing sharing
	// multiple, unless 0, scales the work.
	multiple float64
	// Under minimax a component goes down to the bound of the whole, and has no turn if it is there already.
	// With keepsValue it has a turn, and may rise to the value of the whole.
	keepsValue bool
	// untilDeadline lets the only open component run until the time limit.
	untilDeadline bool
}

// repeat makes a pass over the components that are open. A timed call makes more passes, each with twice the work,
// until the whole is proven optimal or infeasible.
func (cs *components) repeat(ctx context.Context, open func(*component) bool, p pass) {
	for multiple := range doublings(ctx, cs.call.settings.Timed) {
		whole := cs.status()
		decided := whole.Infeasible || whole.Feasible && cs.call.problem.Meets(whole.Value, whole.Bound)
		chosen := cs.list(open)
		if len(chosen) == 0 || decided && multiple > 1 {
			return
		}
		p.multiple = multiple
		if whole.Infeasible {
			p.multiple = nearestShare
		}
		p.untilDeadline = cs.call.settings.Timed && !decided && len(chosen) == 1
		cs.pass(ctx, chosen, p)
	}
}

// pass works in batches of 1, 2, 4 and so on. So the first component has all the threads, and each batch learns from
// those before it how low it has to go, in a way that does not depend on the threads.
func (cs *components) pass(ctx context.Context, chosen []*component, p pass) {
	sizeFrom := make([]float64, len(chosen)+1)
	for i, c := range slices.Backward(chosen) {
		sizeFrom[i] = sizeFrom[i+1] + float64(c.Size)
	}
	elsewhere := math.Inf(-1)
	if p.keepsValue {
		elsewhere = cs.status().Value
	}
	for first := 0; first < len(chosen) && !effort.Ended(ctx); first = 2*first + 1 {
		end := min(2*first+1, len(chosen))
		if cs.call.problem.Objective.Kind == objective.Minimax {
			elsewhere = max(elsewhere, cs.decomposition.Bound())
		}
		var batch []int
		for i := first; i < end; i++ {
			if status := chosen[i].Status; p.keepsValue || !status.Feasible || status.Value > elsewhere {
				batch = append(batch, i)
			}
		}
		cs.runBatch(ctx, chosen, batch, sizeFrom, elsewhere, p)
		if p.sharing == worstFirst {
			for _, c := range chosen[first:end] {
				elsewhere = max(elsewhere, c.Status.Value)
			}
		}
	}
}

// runBatch gives turns to the components at some positions in a pass, side by side. They share the threads evenly and
// the memory by size. sizeFrom[i] is the size of the pass from position i on.
func (cs *components) runBatch(
	ctx context.Context, chosen []*component, batch []int, sizeFrom []float64, elsewhere float64, p pass,
) {
	settings := cs.call.settings
	batchSize := 0.0
	for _, i := range batch {
		batchSize += float64(chosen[i].Size)
	}
	together := min(settings.Workers, len(batch))
	cs.call.scheduler.Team.For(len(batch), func(_, k int) {
		position := batch[k]
		c := chosen[position]
		size := float64(c.Size)
		limited, stop := cs.call.shareOfTime(ctx, p.sharing.time(position, float64(together)*size/sizeFrom[position]))
		defer stop()
		cs.take(limited, c, turn{
			step:          p.step,
			work:          scale(p.sharing.work(cs.call.amounts, c.Size, sizeFrom[0]), cmp.Or(p.multiple, 1)),
			elsewhere:     elsewhere,
			untilDeadline: p.untilDeadline,
			workers:       settings.Workers / together,
			memory:        func() float64 { return size / batchSize * settings.Memory() },
		})
	})
}

const (
	// sharedSize is where a component gains from having all the threads.
	sharedSize = 50_000
	// smallComponentBytes is more than a smaller component can use.
	smallComponentBytes = 1e8
)

// passIndependently gives every component a turn whose work and memory depend on that component alone, so that no
// other can change its clusters. As many small ones run side by side as the memory limit allows.
func (cs *components) passIndependently(ctx context.Context, step step) {
	settings := cs.call.settings
	if cs.kept == nil && !settings.Timed { // no solver is needed twice, and that of a huge component is much memory
		cs.largest = nil
	}
	take := func(c *component, workers int, memory func() float64) {
		work := cs.call.amounts.turn.For(c.Size)
		cs.take(ctx, c, turn{step: step, work: work, elsewhere: math.Inf(-1), workers: workers, memory: memory})
	}
	var small []*component
	for _, c := range cs.all {
		if cs.exceeds(c, sharedSize) {
			take(c, settings.Workers, settings.Memory)
		} else {
			small = append(small, c)
		}
	}
	memory := func() float64 { return min(smallComponentBytes, settings.Memory()) }
	team := cs.call.scheduler.Team
	if len(small) > 1 && float64(team.Size())*memory() > settings.Memory() {
		team = parallel.NewTeam(int(settings.Memory() / memory()))
	}
	team.For(len(small), func(_, i int) { take(small[i], 1, memory) })
}
