package bound

import (
	"math"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/objective"
)

// Ladder raises a lower bound on the largest weighted error, by refuting one
// level after another. The objective's caps must be feasible.
type Ladder struct {
	*Prover
	o *objective.Objective
	// Lower is the bound so far. The caller may raise it.
	Lower float64

	// level is the one posed, and beyond is the bound that refuting it gives.
	level, beyond float64
	// reach is how far into the gap to aim; it halves when a level takes too long.
	reach            float64
	rounds, patience int
}

// justBelow puts a level under a value by less than the gap that counts as none.
const justBelow = 1 - 0.9e-9

// NewLadder returns a Ladder whose trees use about this much memory in all.
func NewLadder(g *graph.Graph, o *objective.Objective, bytes float64) *Ladder {
	return &Ladder{Prover: NewProver(g, bytes), o: o, level: -1, reach: 1, patience: 1}
}

// capsAt returns the caps that keep every weighted error at or below a level, and
// the least that the largest can be if they are broken.
func (l *Ladder) capsAt(level float64) (caps []float64, beyond float64) {
	caps, beyond = make([]float64, l.g.N()), math.Inf(1)
	grain := l.g.Grain()
	for v, weight := range l.o.Weights {
		caps[v] = math.Inf(1)
		if weight > 0 && grain > 0 {
			caps[v] = grain * math.Floor(level/weight/grain*(1+roundingError))
			beyond = min(beyond, weight*(caps[v]+grain))
		} else if weight > 0 {
			caps[v], beyond = level/weight, level
		}
		if l.o.Caps != nil {
			caps[v] = min(caps[v], l.o.Caps[v])
		}
	}
	return caps, beyond
}

// Quick raises the bound by the rules that need no branching, given the best
// errors known. Each rule is tried at the bound, and bisected if it holds there.
func (l *Ladder) Quick(errs []float64, budget *effort.Budget) {
	const precision = 1e-3 // with real weights; the trees do the rest
	weighted := func(amount func(v int32) float64) func(v int32) float64 {
		return func(v int32) float64 { return l.o.Weights[v] * amount(v) }
	}
	upper := l.o.Worst(errs) * justBelow
	for _, refutes := range l.rules(weighted(l.g.Positive), weighted(func(v int32) float64 { return errs[v] })) {
		for level, hi := l.Lower, upper; l.Lower < hi && !budget.Out(); level = (l.Lower + hi) / 2 {
			if l.g.Grain() == 0 && hi-l.Lower < precision*upper {
				break
			}
			caps, beyond := l.capsAt(level)
			if budget.Spend(4 * len(caps)); refutes(caps, budget) {
				l.Lower = max(l.Lower, beyond)
			} else {
				hi = l.attained(caps)
			}
		}
	}
}

// attained is the lowest level that gives caps as large as these.
func (l *Ladder) attained(caps []float64) (level float64) {
	for v, weight := range l.o.Weights {
		if weight > 0 {
			level = max(level, weight*caps[v])
		}
	}
	return level * justBelow
}

// Collect takes in the trees' work since Aim.
func (l *Ladder) Collect() {
	if l.level >= 0 && l.Refuted() {
		l.Lower, l.level, l.reach = max(l.Lower, l.beyond), -1, min(1, 1.5*l.reach)
	}
}

// Aim poses the next level if need be, and plants its trees, given the best errors known.
func (l *Ladder) Aim(errs []float64) {
	upper := l.o.Worst(errs) * justBelow
	l.rounds++
	switch {
	case l.level < 0 || l.level > upper || l.beyond <= l.Lower:
	case l.rounds > l.patience && l.attained(l.caps) > l.Lower: // there is an easier level to try
		l.reach /= 3
		l.patience += 1 + l.patience/2
	default:
		l.Plant(errs)
		return
	}
	l.level, l.rounds = min(upper, l.Lower+l.reach*(upper-l.Lower)), 0
	caps, beyond := l.capsAt(l.level)
	l.beyond = beyond
	l.Pose(caps)
	l.Plant(errs)
}
