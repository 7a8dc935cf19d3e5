package search

import "math"

// The marks of vertices in an annealed region.
const inRegion, expanded = 1, 2

const (
	// lastWall makes one wrong pair above a cap cost more than any move gains.
	lastWall = 1e4
	// descents is the most sweeps at temperature 0 that end an annealing.
	descents  = 3
	maxSweeps = 2000
	// maxOverdraft is how far past its budget an annealing may run in order to finish.
	maxOverdraft = 30_000_000
)

// schedule is the fixed part of an annealing; the rest is drawn at random, as no
// one setting suits all graphs.
type schedule struct {
	level     float64
	sweeps    int
	span      float64 // the error that matters, in pairs
	firstWall float64
}

// anneal cools the region while the penalty sharpens, and then empties it.
func (w *Walker) anneal(plan schedule) {
	goal := w.goal
	lastBlur := w.rng.between(0.2, 0.8)
	firstBlur := max(lastBlur, w.rng.between(0.02, 0.25)*plan.span)
	firstHeat, lastHeat, total := w.rng.between(0.06, 1.5), 0.04, w.rng.between(1e-4, 1e-2)
	if goal.Shape != Peak {
		firstHeat, lastHeat, total = w.rng.between(0.3, 3), 0.2, 1e-6
	}
	going := func() bool { return !w.budget.Cancelled() && w.budget.Left() > -maxOverdraft }
	for sweep, moved := 0, true; sweep < plan.sweeps+descents && (moved || sweep <= plan.sweeps) && going(); sweep++ {
		done, heat := 1.0, 0.0
		if sweep < plan.sweeps {
			done = float64(sweep) / float64(plan.sweeps)
			heat = firstHeat * math.Pow(lastHeat/firstHeat, done)
		}
		between := func(first, last float64) float64 { return first * math.Pow(last/first, done) }
		w.setPenalty(goal.penalty(plan.level, between(firstBlur, lastBlur), total, between(plan.firstWall, lastWall)))
		w.grow(plan.level)
		w.rng.shuffle(w.region)
		w.budget.Spend(100)
		moved = false
		for i := 0; i < len(w.region) && going(); i++ {
			moved = w.place(w.region[i], heat*w.sensitivity(w.region[i])) || moved
		}
	}
	w.clearRegion()
}

func (w *Walker) clearRegion() {
	for _, u := range w.region {
		w.mark[u] = 0
	}
	w.region = w.region[:0]
}

// sensitivity scales the temperature at v. Under a Power, a wrong pair costs a
// hub far more than it costs others, and no one temperature would suit both.
func (w *Walker) sensitivity(v int32) float64 {
	if w.goal.Shape != Power || w.goal.Slopes[v] == 0 {
		return 1
	}
	err := w.err(v)
	return min(1, w.penalty.at(v, err+w.goal.unit)-w.penalty.at(v, err))
}

func (w *Walker) include(v int32) {
	if w.mark[v] == 0 {
		w.mark[v], w.region = inRegion, append(w.region, v)
	}
}

// expand adds to the region the vertices whose moves change v's error.
func (w *Walker) expand(v int32) {
	if w.mark[v] == expanded {
		return
	}
	w.include(v)
	w.mark[v] = expanded
	neighbors, _ := w.g.Neighbors(v)
	for _, u := range neighbors {
		w.include(u)
	}
	w.budget.Spend(2 * len(neighbors))
}

// grow adds to the region the vertices whose errors the journal has changed, and
// the neighbours of those that are now too high.
func (w *Walker) grow(level float64) {
	if len(w.region) == len(w.vertices) {
		return
	}
	if w.g.Missing() > 0 {
		for _, c := range w.changed {
			for v := range w.members(c) {
				w.include(v)
				w.notice(v, level)
			}
			w.budget.Spend(8 * w.size(c))
		}
		return
	}
	for _, v := range w.moved {
		w.include(v)
		w.notice(v, level)
		neighbors, _ := w.g.Neighbors(v)
		for _, u := range neighbors {
			w.notice(u, level)
		}
		w.budget.Spend(6 * len(neighbors))
	}
}

func (w *Walker) notice(v int32, level float64) {
	goal, err := w.goal, w.err(v)
	if goal.Shape == Peak && goal.Slopes[v] > 0 && goal.Height(v, err) > level || goal.Caps != nil && err > goal.Caps[v] {
		w.expand(v)
	}
}
