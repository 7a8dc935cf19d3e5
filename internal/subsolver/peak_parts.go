package subsolver

import (
	"context"
	"math/rand/v2"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/exact"
	"github.com/localcc/localcc/internal/exact/minimax"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
)

// peakParts decides small parts around the worst vertices exactly. After each round without a gain, it sits out one
// round more and gives a part more work.
type peakParts struct {
	portfolio.Label
	w *Workspace
	// try works for a round. It returns the function that submits its gain, or nil if it has none.
	try  portfolio.Task
	rng  *rand.Rand
	size partSize

	submit   func()
	failures int
	wait     int
}

const (
	// firstPartWait is in rounds, in which the searches gain more than parts would.
	firstPartWait = 3
	// peakPartWork is enough for most parts of the first size.
	peakPartWork = 1e6
	// lowLevelShare of the gap is what a part tries to close when it does not try to close all of it.
	lowLevelShare = 0.1
)

func (w *Workspace) newPeakParts(label portfolio.Label, stream uint64) *peakParts {
	rng := rand.New(rand.NewPCG(w.Settings.Seed, stream))
	return &peakParts{Label: label, w: w, rng: rng, size: firstPartSize, wait: firstPartWait}
}

// PartBounds raises the bound for minimax by dropping all but a part of the graph, which can only lower errors.
func (w *Workspace) PartBounds() portfolio.Subsolver {
	if !w.Problem.Hereditary() { // dropping vertices may then leave a cluster that the rules forbid
		return nil
	}
	p := w.newPeakParts(partBoundsLabel, 0)
	p.try = p.refute
	return p
}

// PartSearch is a large-neighbourhood search for minimax. It brings each worst vertex down, with all but a few
// clusters frozen.
func (w *Workspace) PartSearch() portfolio.Subsolver {
	p := w.newPeakParts(exactPartsLabel, 1)
	p.try = p.repair
	return p
}

func (p *peakParts) Plan(int64) []int64 {
	p.wait--
	if p.wait >= 0 || p.w.Problem.N() < 2*firstPartSize || p.w.Problem.Graph.Dense() {
		return nil
	}
	return []int64{p.w.quantum()}
}

func (p *peakParts) Run(_ int, budget *effort.Budget) { p.submit = p.try(budget) }

func (p *peakParts) Synchronize(context.Context) {
	p.failures++
	if p.submit != nil {
		p.submit()
		p.failures = 0
	}
	p.wait = p.failures
}

// decide looks for a clustering of a part within caps. If the work is not enough, the next part is smaller.
func (p *peakParts) decide(
	part *problem.Problem, caps []float64, start problem.Solution, budget *effort.Budget,
) (verdict exact.Verdict, labels []int32) {
	work := min(peakPartWork*int64(1+p.failures), p.w.quantum())
	budget.Lend(work, func(share *effort.Budget) {
		verdict, labels = minimax.Decide(part, caps, start, p.w.Settings.treeBytes(), share)
	})
	budget.Spend(int(minimax.TreeSetupWork * part.Size()))
	if verdict == exact.Undecided {
		p.size.shrink()
	}
	return verdict, labels
}

// grow is for a part that was too small to say anything.
func (p *peakParts) grow() { p.size.grow(float64(p.w.Problem.N()) / 2) }

// above lists the vertices whose weighted errors are above a level, in a random order.
func (p *peakParts) above(level float64, budget *effort.Budget) []int32 {
	caps, _ := p.w.Problem.CapsAt(level)
	over := (&objective.Objective{Caps: caps}).Over(p.w.best().Errors)
	p.rng.Shuffle(len(over), func(i, j int) { over[i], over[j] = over[j], over[i] })
	budget.Spend(20 * len(caps))
	return over
}

func (p *peakParts) repair(budget *effort.Budget) (submit func()) {
	w := p.w
	level := w.Problem.JustBelow(w.value())
	parts := search.NewNeighbourhoods(w.Problem, w.best(), budget)
	changed := false
	for queue := p.above(level, budget); len(queue) > 0 && !budget.Out(); queue = queue[1:] {
		part, centre, found := parts.Around(queue[0], int(p.size), p.rng)
		if !found {
			p.grow()
			continue
		}
		start := part.Evaluate(part.Start)
		caps, _ := part.CapsAt(level)
		if objective.Within(start.Errors[centre], caps[centre]) { // an earlier part has brought it down
			continue
		}
		for v, e := range start.Errors { // the others need not come down now
			if int32(v) != centre {
				caps[v] = max(caps[v], e)
			}
		}
		verdict, labels := p.decide(part.Problem, caps, start, budget)
		if verdict == exact.Satisfied {
			parts.Replace(part, labels)
			changed = true
			continue
		}
		if verdict == exact.Refuted {
			p.grow()
		}
		queue = append(queue, queue[0])
	}
	if !changed {
		return nil
	}
	found := w.Evaluate(parts.Labels())
	return func() { w.submitUnder(w.WorstError().surrogate, found) }
}

// refute tries the level just below the value, and half of the time one just above the bound.
func (p *peakParts) refute(budget *effort.Budget) (submit func()) {
	whole := p.w.Problem
	top := whole.JustBelow(p.w.value())
	worst := p.above(top, budget)
	bound := p.w.Incumbent.Target()
	for i := 0; len(worst) > 0 && !whole.Meets(p.w.value(), bound) && !budget.Out(); i++ {
		level := top
		if p.rng.IntN(2) == 0 {
			level = bound + lowLevelShare*(top-bound)
		}
		part := whole.Drop(whole.Neighbourhood(worst[i%len(worst)], int(p.size), budget))
		caps, beyond := part.CapsAt(level)
		verdict, _ := p.decide(part.Problem, caps, part.Evaluate(part.Finest()), budget)
		switch verdict {
		case exact.Refuted:
			bound = max(bound, beyond)
		case exact.Satisfied:
			p.grow()
		default:
		}
	}
	if bound <= p.w.Incumbent.Target() {
		return nil
	}
	return func() { p.w.Incumbent.Raise(bound) }
}
