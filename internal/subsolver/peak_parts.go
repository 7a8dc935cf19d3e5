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
	"github.com/localcc/localcc/portfolio/param"
)

// peakParts decides small parts around the worst vertices exactly. A part's size grows when it was too small
// to say anything, and shrinks when it takes too long. The rounds that it sits out grow while it gains nothing.
type peakParts struct {
	portfolio.Label
	w    *Workspace
	step func(budget *effort.Budget)
	rng  *rand.Rand
	size float64

	failures, wait int
	found          problem.Solution
	bound          float64
}

func (w *Workspace) peakParts(label portfolio.Label, stream uint64) *peakParts {
	return &peakParts{Label: label, w: w, rng: rand.New(rand.NewPCG(w.Seed, stream)), size: param.FirstPeakPartSize, wait: param.FirstPeakPartWait}
}

// PartBounds raises the bound for minimax by dropping all but a part of the graph, which can only lower errors.
func (w *Workspace) PartBounds() portfolio.Subsolver {
	p := w.peakParts(portfolio.Label{Name: "part bounds", Phase: "bound"}, 0)
	p.step = p.refute
	return p
}

// PartSearch is a large-neighbourhood search for minimax: it brings each worst vertex down, with all but a few clusters frozen.
func (w *Workspace) PartSearch() portfolio.Subsolver {
	p := w.peakParts(portfolio.Label{Name: "exact parts", Phase: "search"}, 1)
	p.step = p.repair
	return p
}

func (p *peakParts) Plan(int64) []int64 {
	if p.wait--; p.wait >= 0 || p.w.N() < 2*param.FirstPeakPartSize || p.w.Graph.Dense() {
		return nil
	}
	return []int64{p.w.quantum()}
}

func (p *peakParts) Run(_ int, budget *effort.Budget) {
	p.found, p.bound = problem.Solution{}, p.w.Bound
	p.step(budget)
}

func (p *peakParts) Synchronize(context.Context) {
	w := p.w
	if p.failures++; p.found.Labels != nil || p.bound > w.Bound {
		p.failures = 0
	}
	if p.wait = p.failures; p.found.Labels != nil {
		w.Submit(w.Evaluate(w.WorstError().Recombine(w.Best, p.found)))
		w.Submit(p.found)
	}
	w.Raise(p.bound)
}

// decide is minimax.Decide with a part's share of the work. It adapts the size, given which verdict means that the part was too small.
func (p *peakParts) decide(part *problem.Problem, caps []float64, start problem.Solution, tooSmall exact.Verdict, budget *effort.Budget) (verdict exact.Verdict, labels []int32) {
	work := min(param.PeakPartWork*int64(1+p.failures), p.w.quantum())
	budget.Lend(work, func(share *effort.Budget) {
		verdict, labels = minimax.Decide(part, caps, start, p.w.treeBytes(), share)
	})
	budget.Spend(int(minimax.TreeSetupWork * part.Size()))
	switch verdict {
	case tooSmall:
		p.size = min(p.size*param.PeakPartGrowth, float64(p.w.N())/2)
	case exact.Undecided:
		p.size = max(p.size/param.PeakPartShrinkage, param.LeastPartSize)
	default:
	}
	return verdict, labels
}

// above lists the vertices that are above their caps, in a random order.
func (p *peakParts) above(caps []float64, budget *effort.Budget) []int32 {
	over := (&objective.Objective{Caps: caps}).Over(p.w.Best.Errors)
	p.rng.Shuffle(len(over), func(i, j int) { over[i], over[j] = over[j], over[i] })
	budget.Spend(20 * len(caps))
	return over
}

func (p *peakParts) repair(budget *effort.Budget) {
	w := p.w
	level := w.JustBelow(w.Value)
	caps, _ := w.CapsAt(level)
	parts, changed := search.NewNeighbourhoods(w.Problem, w.Best, budget), false
	for worst := p.above(caps, budget); len(worst) > 0 && !budget.Out(); worst = worst[1:] {
		part, at, found := parts.Around(worst[0], int(p.size), p.rng)
		if !found {
			p.size = min(p.size*param.PeakPartGrowth, float64(w.N())/2)
			continue
		}
		start := part.Evaluate(part.Start)
		allowed, _ := part.CapsAt(level)
		if objective.Within(start.Errors[at], allowed[at]) { // another part has seen to it
			continue
		}
		for i, e := range start.Errors { // the others need not come down now
			if int32(i) != at {
				allowed[i] = max(allowed[i], e)
			}
		}
		switch verdict, labels := p.decide(part.Problem, allowed, start, exact.Refuted, budget); verdict {
		case exact.Satisfied:
			parts.Replace(part, labels)
			changed = true
		default:
			worst = append(worst, worst[0])
		}
	}
	if changed {
		p.found = w.Evaluate(parts.Labels())
	}
}

// refute tries the level just below the value, and every other time one just above the bound.
func (p *peakParts) refute(budget *effort.Budget) {
	w := p.w
	top, _ := w.CapsAt(w.JustBelow(w.Value))
	worst := p.above(top, budget)
	for i := 0; len(worst) > 0 && !w.Meets(w.Value, p.bound) && !budget.Out(); i++ {
		level := w.JustBelow(w.Value)
		if p.rng.IntN(2) == 0 {
			level = p.bound + param.LowPartLevel*(level-p.bound)
		}
		part := w.Drop(w.Neighbourhood(worst[i%len(worst)], int(p.size), budget))
		caps, beyond := part.CapsAt(level)
		if verdict, _ := p.decide(part.Problem, caps, part.Evaluate(part.Finest()), exact.Satisfied, budget); verdict == exact.Refuted {
			p.bound = max(p.bound, beyond)
		}
	}
}
