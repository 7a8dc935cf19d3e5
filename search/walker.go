package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/effort"
)

// Walker minimises a Goal in episodes. Each kicks the clusters around one
// vertex, anneals that region with a blurred penalty, and is kept only if a
// sharp penalty finds it no worse. Its cost does not grow with the graph.
type Walker struct {
	mover
	goal *Goal
	// Stale counts the episodes since one last improved.
	Stale int

	region  []int32
	mark    []uint8 // by vertex: inRegion, or expanded
	highest []ranked
	ranking []ranked
	pull    []float64
	frozen  []bool
	scratch []int32
}

// NewWalker returns a Walker with its own stream of random numbers.
func NewWalker(g *graph.Graph, seed, stream uint64) *Walker {
	n := g.N()
	return &Walker{
		mover: newMover(newState(g), newRandom(seed, stream)),
		mark:  make([]uint8, n), pull: make([]float64, n), frozen: make([]bool, n),
	}
}

// Start puts the walker at labels, which respect the graph's links.
func (w *Walker) Start(labels []int32, budget *effort.Budget) {
	w.budget, w.Stale = budget, 0
	w.load(labels)
}

// Labels returns the walker's clustering.
func (w *Walker) Labels() []int32 { return w.labels() }

func (w *Walker) peak() float64 {
	peak := math.Inf(-1)
	for v := range int32(len(w.vertices)) {
		if w.goal.Slopes[v] > 0 {
			peak = max(peak, w.goal.Height(v, w.err(v)))
		}
	}
	w.budget.Spend(3 * len(w.vertices))
	return peak
}

// listAbove lists the vertices above a height in w.highest, highest first.
func (w *Walker) listAbove(height float64) {
	w.highest = w.highest[:0]
	for v := range int32(len(w.vertices)) {
		if h := w.goal.Height(v, w.err(v)); h > height && w.goal.Slopes[v] > 0 {
			w.highest = append(w.highest, ranked{v, h})
		}
	}
	slices.SortFunc(w.highest, func(a, b ranked) int { return cmp.Compare(b.key, a.key) })
	w.budget.Spend(3*len(w.vertices) + 200*len(w.highest))
}

// startFloor is the height that the fast starts aim no lower than. In a large
// graph it leaves out all but the highest few vertices.
func (w *Walker) startFloor() float64 {
	const always, oneIn = 2000, 1000
	if few := always + len(w.vertices)/oneIn; few < len(w.vertices) {
		if w.listAbove(w.goal.Floor); len(w.highest) > few {
			return w.highest[few].key
		}
	}
	return w.goal.Floor
}

// Cover is the fast start for a Peak: it bisects on the height down to which
// clusters can be gathered around the high vertices.
func (w *Walker) Cover(goal *Goal, budget *effort.Budget) {
	w.goal, w.budget = goal, budget
	lo, hi := w.startFloor(), w.peak()
	for hi-lo > goal.step && !budget.Out() {
		height := (lo + hi) / 2
		w.judge = goal.judge(hi)
		w.cover(height, 1)
		if w.conclude() {
			hi = min(hi, w.peak())
		}
		if hi > height {
			lo = height
		}
	}
}

// Settle is the other fast start for a Peak: one greedy descent around all the
// high vertices at once, under a penalty that starts very blurred and sharpens.
func (w *Walker) Settle(goal *Goal, budget *effort.Budget) {
	w.goal, w.budget = goal, budget
	floor, peak := w.startFloor(), w.peak()
	w.judge = goal.judge(peak)
	for blur := (peak - floor) / goal.step / 2; blur > 0.5 && !budget.Out(); blur *= 0.7 {
		w.setPenalty(goal.penalty(peak, blur, 1e-4, lastWall))
		w.listAbove(max(floor, peak-4*blur*goal.step))
		for _, high := range w.highest {
			w.expand(high.vertex)
		}
		w.grow(peak)
		for i := 0; i < len(w.region) && !budget.Out(); i++ {
			w.place(w.region[i], 0)
		}
		peak = w.peak()
	}
	w.clearRegion()
	w.conclude()
}

// Scramble leaves the present local optimum of a Peak for good: it gathers new
// clusters for all the vertices above a height, and anneals them.
func (w *Walker) Scramble(goal *Goal, height float64, budget *effort.Budget) {
	w.goal, w.budget = goal, budget
	w.judge = goal.judge(height)
	w.cover(height, w.rng.between(1, 2+math.Abs(height)/goal.step/2))
	w.force()
}

// Adopt gives each of the lists a cluster of its own, and anneals around them.
func (w *Walker) Adopt(goal *Goal, clusters [][]int32, height float64, budget *effort.Budget) {
	w.goal, w.budget = goal, budget
	w.judge = goal.judge(height)
	for _, members := range clusters {
		home := w.alone(members[0])
		for _, v := range members {
			w.join(v, home)
		}
	}
	w.force()
}

// force keeps the journal's moves whatever they cost, unless they break the caps.
func (w *Walker) force() {
	w.before.Penalty = math.MaxFloat64
	w.conclude()
	w.Stale = 0
}

// Walk runs episodes until the budget is out, or a Peak is at its floor.
func (w *Walker) Walk(goal *Goal, budget *effort.Budget) {
	w.goal, w.budget = goal, budget
	for goal.Shape != Peak && !budget.Out() {
		w.judge = goal.judge(goal.Level)
		w.episode(w.troubled(), goal.Level)
	}
	for !budget.Out() {
		peak := w.peak()
		if peak <= goal.Floor {
			return
		}
		w.judge = goal.judge(peak)
		w.listAbove(peak - goal.step/2)
		// Lists are short, so go round often enough to pay for having made this one.
		worthwhile := budget.Left() - int64(20*len(w.vertices))
		for fixed := false; !fixed && budget.Left() > worthwhile && !budget.Out(); {
			fixed = true
			for _, next := range w.highest {
				if v := next.vertex; goal.Height(v, w.err(v)) > peak-goal.step/2 && !budget.Out() {
					w.episode(v, peak-goal.step)
					fixed = false
				}
			}
		}
	}
}

// troubled returns the vertex with the highest penalty of a few.
func (w *Walker) troubled() (worst int32) {
	highest := math.Inf(-1)
	for range 1 << w.rng.below(6) {
		v := int32(w.rng.below(len(w.vertices)))
		if penalty := w.judge.at(v, w.err(v)); penalty > highest {
			worst, highest = v, penalty
		}
	}
	w.budget.Spend(200)
	return worst
}

// episode kicks and anneals the region around v.
func (w *Walker) episode(v int32, level float64) {
	w.expand(v)
	if w.g.Missing() > 0 {
		for u := range w.members(w.vertices[v].cluster) {
			w.include(u)
		}
	}
	w.kick(v, level)
	w.anneal(schedule{level: level, sweeps: int(w.rng.between(2, 16)), span: w.err(v) / w.goal.unit, firstWall: 1})
	if w.Stale++; w.conclude() {
		w.Stale = 0
	}
}

// Sweep anneals the given vertices, or with heat false only descends. The result
// may be worse than the start, but has parts for Recombine to take.
func (w *Walker) Sweep(goal *Goal, vertices []int32, heat bool, budget *effort.Budget) {
	w.goal, w.budget, w.judge = goal, budget, goal.judge(goal.Level)
	work := int64(1)
	for _, v := range vertices {
		w.include(v)
		work += int64(15*w.g.Degree(v) + 200)
	}
	plan := schedule{level: goal.Level, span: goal.Level / goal.step, firstWall: lastWall}
	if heat {
		plan.sweeps = int(min(maxSweeps, budget.Left()/work))
		plan.firstWall = w.rng.between(1, lastWall)
	}
	w.anneal(plan)
	w.before.Excess = math.MaxFloat64
	w.conclude()
}
