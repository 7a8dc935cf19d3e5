package engine

import (
	"context"
	"slices"

	"github.com/localcc/localcc/bound"
	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/search"
)

// race lowers a Peak with the walkers while the prover's trees work on its caps.
// Each feeds the other: the best errors choose the trees' hubs and levels, and the
// trees' good clusters are starts for the walkers.
type race struct {
	*contest
	goal   *search.Goal
	prover *bound.Prover
	// aim readies the trees for a round; collect takes in their verdicts and
	// reports whether the race is over.
	aim     func()
	collect func() bool

	hint    [][]int32
	started bool
	// lastGain is the round in which the walkers last lowered the peak.
	rounds, lastGain, lastHint int
}

// treeBytes is the memory for the branch and bound. Without a time limit it does
// not depend on the machine, unless the limit is tight, so that neither does the result.
func (c *contest) treeBytes() float64 {
	if c.timed {
		return min(float64(c.memory)/4, 2e9)
	}
	return min(float64(c.memory)/4, 2.5e8)
}

// open makes the fast starts on one core, while the other tries the quick rules.
func (r *race) open(ctx context.Context, rules func(errs []float64, budget *effort.Budget)) {
	var found entry
	start, goal := r.best, *r.goal
	r.round(ctx, []int64{r.quick(), r.quick()}, func(task int, budget *effort.Budget) {
		if task == 1 {
			limited, stop := r.share(ctx, 0.3)
			defer stop()
			rules(start.errs, effort.New(limited, budget.Left()))
			return
		}
		w := r.walker(0)
		w.Start(start.labels, budget)
		w.Cover(&goal, budget)
		w.Settle(&goal, effort.New(ctx, 1e8+5*r.size()))
		found = recount(r.g, w.Labels())
	})
	r.offer("search", found)
}

// run goes on until the race is over, or the work is done on each of two cores.
func (r *race) run(ctx context.Context, work int64) {
	lanes := r.lanes()
	found := make([]entry, lanes)
	for ; work > 0 && ctx.Err() == nil && !r.collect(); r.rounds++ {
		r.aim()
		// The trees' share grows from a third while the walkers find nothing.
		const roundsToDouble, mostForTrees = 20, 4
		walk := r.quantum()
		prove := int64(float64(walk) * min(mostForTrees, 0.5+float64(r.rounds-r.lastGain)/roundsToDouble/2))
		shares := append(slices.Repeat([]int64{walk}, lanes), slices.Repeat([]int64{prove}, bound.Trees)...)
		r.round(ctx, shares, func(i int, budget *effort.Budget) {
			if i >= lanes {
				r.prover.Advance(i-lanes, budget)
			} else {
				found[i] = r.walk(i, budget)
			}
		})
		work -= walk + prove
		r.hear(ctx, found)
	}
	r.collect()
}

// peak is the height of the best clustering.
func (r *race) peak() float64 { return r.goal.Peak(r.best.errs) }

func (r *race) walk(lane int, budget *effort.Budget) entry {
	const staleAfter, hintEvery = 50, 6 // in episodes, and in rounds
	if budget.Cancelled() {
		return entry{}
	}
	w := r.walker(lane)
	switch below := r.peak() - r.goal.Step(); {
	case !r.started:
		w.Start(r.best.labels, budget)
	case lane == 0 && r.hint != nil && (w.Stale >= staleAfter || r.rounds-max(r.lastGain, r.lastHint) >= hintEvery):
		w.Start(r.best.labels, budget)
		w.Adopt(r.goal, r.hint, below, budget)
		r.hint, r.lastHint = nil, r.rounds
	case w.Stale < staleAfter:
	case lane == 0 && r.rounds%2 == 0:
		w.Start(r.best.labels, budget)
		w.Scramble(r.goal, below, budget)
	default:
		w.Start(r.restart().labels, budget)
		w.Scramble(r.goal, below, budget)
	}
	w.Walk(r.goal, budget)
	return recount(r.g, w.Labels())
}

// restart is the base, unless that breaks caps which the walk has to keep.
func (r *race) restart() entry {
	if r.goal.Caps != nil {
		return r.best
	}
	return r.base
}

func (r *race) hear(ctx context.Context, found []entry) {
	before := r.peak()
	for _, e := range found {
		if e.labels == nil {
			continue
		}
		if ctx.Err() == nil && (r.timed || r.size() < hugeSize) {
			r.offer("search", recount(r.g, r.goal.Recombine(r.best.labels, e.labels, r.best.errs, e.errs)))
		}
		r.offer("search", e)
	}
	if r.peak() < before {
		r.lastGain, r.hint = r.rounds, nil
	}
	r.started = true
	for i := range bound.Trees {
		good := r.prover.Take(i)
		if r.prover.Satisfied(i) && good != nil {
			r.offer("bound", recount(r.g, r.prover.Graft(r.best.labels, good)))
			r.started = false
		} else if good != nil {
			r.hint = good
		}
	}
}
