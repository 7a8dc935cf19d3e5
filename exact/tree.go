package exact

import (
	"math"

	"github.com/localcc/localcc/bound"
	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/problem"
)

// Verdict is the state of a decision.
type Verdict int

// The verdicts.
const (
	Undecided Verdict = iota
	Refuted
	Satisfied
	// abandoned means that going on would take too much memory.
	abandoned
)

// tree is a complete branch and bound for the component of one hub. It opens a
// cluster at the hub and branches on whether vertices are in it. A vertex that
// cannot stay alone and is out of every open cluster opens the next one. An LP
// over all open clusters, which compete for members, bounds each node.
type tree struct {
	nodeLP
	policy
	verdict Verdict
	// good are the latest open clusters in which every member was within its cap.
	// Once Satisfied, they hold all of the component that cannot stay alone.
	good [][]int32

	frames []frame
	depth  int
	nodes  int
	// room is the memory left for clusters and frames, in bytes.
	room float64
}

// frame is a branching whose second side is still to come.
type frame struct {
	column
	second  status
	trail   int
	pending int32
	basis   basis
}

func newTree(p *problem.Problem, caps []float64, hub int32, plan policy, room float64) *tree {
	t, g := &tree{policy: plan, room: room}, p.Graph
	t.domain, t.perUnit, t.pending, t.trial = newDomain(p, caps), 1, none, none
	if g.Positive(hub) > 0 {
		t.perUnit = min(math.MaxFloat64, float64(g.Degree(hub))/g.Positive(hub))
	}
	t.reset()
	if !t.assign(hub) {
		t.verdict = Refuted
	}
	return t
}

// advance explores nodes until the budget is out or there is a verdict.
func (t *tree) advance(budget *effort.Budget) {
	for t.verdict == Undecided && !budget.Out() {
		t.nodes++
		alive := t.solve(budget)
		if alive && t.paused(budget) {
			budget.Spend(t.work)
			t.work = 0
			return
		}
		grew := false
		if alive {
			alive, grew = t.fixByCost()
		}
		// New members have rows that the LP has not seen, so it is solved again first.
		if !alive || !grew && !t.branch() {
			t.backtrack()
		}
		budget.Spend(t.work + 300)
		t.work = 0
	}
}

// fixByCost decides the variables whose other value the LP's multipliers refute.
// It reports whether the node is still consistent, and whether it has new members.
func (t *tree) fixByCost() (alive, grew bool) {
	least := t.certifyBasis()
	if least > 0 {
		return false, false
	}
	t.candidates = t.candidates[:0]
	for j, c := range t.clusters {
		for _, u := range c.columns {
			if c.status[u] == free && least+math.Abs(c.alpha[u])*(1-bound.RoundingError) > 0 {
				t.candidates = append(t.candidates, candidate{column: column{int32(j), u}, rate: c.alpha[u]})
			}
		}
	}
	for _, fixed := range t.candidates {
		side := out
		if fixed.rate < 0 {
			side, grew = in, true
		}
		if !t.decide(fixed.cluster, fixed.vertex, side) {
			return false, false
		}
	}
	return true, grew
}

// split goes down one side of a variable, and leaves the other for later.
func (t *tree) split(col column, first status) bool {
	t.push(col, in+out-first)
	return t.decide(col.cluster, col.vertex, first)
}

func (t *tree) push(col column, second status) {
	if t.depth == len(t.frames) {
		t.frames = append(t.frames, frame{})
	}
	f := &t.frames[t.depth]
	f.column, f.second, f.trail, f.pending = col, second, len(t.trail), t.pending
	held := len(f.basis.inverse)
	f.basis.copyFrom(&t.basis)
	if t.room -= 8 * float64(len(f.basis.inverse)-held); t.room < 0 {
		t.verdict = abandoned
	}
	t.work += len(t.tight) * len(t.tight) / 2
	t.depth++
}

// restore returns to the node at which the frame at t.depth was pushed.
func (t *tree) restore() *frame {
	f := &t.frames[t.depth]
	t.markBasic(false)
	t.undo(f.trail)
	t.copyFrom(&f.basis)
	t.markBasic(true)
	t.pending = f.pending
	return f
}

func (t *tree) backtrack() {
	for t.depth > 0 {
		if t.depth--; t.depth == t.trial {
			t.trial = none
		} else if f := t.restore(); t.decide(f.cluster, f.vertex, f.second) {
			return
		}
	}
	t.verdict = Refuted
}

// canOpen reports whether there is memory for another cluster.
func (t *tree) canOpen() bool { return len(t.spare) > 0 || t.room > bytesPerShare*float64(t.g.N()) }

// assign branches on u joining an open cluster, or opens one for it.
func (t *tree) assign(u int32) bool {
	t.pending = u
	for j, c := range t.clusters {
		if c.status[u] < in {
			return t.split(column{int32(j), u}, out)
		}
	}
	if !t.canOpen() {
		t.verdict = abandoned
		return true
	}
	if len(t.spare) == 0 {
		t.room -= bytesPerShare * float64(t.g.N())
	}
	return t.decide(t.open(), u, in)
}
