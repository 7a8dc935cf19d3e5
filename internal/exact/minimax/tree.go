package minimax

import (
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/exact"
	"github.com/localcc/localcc/internal/problem"
)

// abandoned is the verdict of a tree for which going on would take too much memory.
const abandoned exact.Verdict = -1

// tree is a complete branch and bound for the component of one hub. It opens a
// cluster at the hub and branches on whether vertices are in it. A vertex that
// cannot stay alone and is out of every open cluster opens the next one. An LP
// over all open clusters, which compete for members, bounds each node.
type tree struct {
	relaxation
	policy
	verdict exact.Verdict
	// good are the latest open clusters in which every member was within its cap.
	// Once Satisfied, they hold all of the component that cannot stay alone.
	good [][]int32

	candidates candidates
	gains      []float64
	frames     []frame
	depth      int
	nodes      int
	spent      int64
	// within holds the takenBack of each trial that this tree was donated from.
	within []*bool
}

// frame is a branching whose second side is still to come.
type frame struct {
	column
	second  status
	trail   int
	pending pending
	start   warmStart
}

func newTree(p *problem.Problem, caps []float64, plan strategy, nonSingletons []int32, room float64) *tree {
	t := &tree{relaxation: newRelaxation(p, caps, plan, room), policy: policy{strategy: plan, nonSingletons: nonSingletons, trial: none}}
	if !t.assign(plan.root) {
		t.verdict = exact.Refuted
	}
	return t
}

// advance explores nodes until the budget is out or there is a verdict.
func (t *tree) advance(budget *effort.Budget) {
	before := budget.Left()
	for t.verdict == exact.Undecided && !budget.Out() {
		t.nodes++
		alive := t.solve(budget)
		if t.lp.Bytes() > t.room {
			t.verdict = abandoned
		}
		if alive && (paused(budget) || t.verdict == abandoned) {
			break
		}
		moved := false
		if alive {
			alive, moved = t.fixByCost()
		}
		if !alive || !moved && !t.branch(budget) {
			t.backtrack()
		}
		t.work += 300
		t.spend(budget)
	}
	t.spent += before - budget.Left()
}

// fixByCost decides the variables whose other value the LP's multipliers refute. It
// reports whether the node is still consistent, and whether its LP has to be solved again.
func (t *tree) fixByCost() (alive, moved bool) {
	least := t.lp.Certify()
	if least > 0 {
		return false, false
	}
	refuted := func(column int, j int32) bool { return least+t.lp.Regret(int32(column), optionOf(j)) > 0 }
	for column, u := range t.vertices {
		left, last := 0, int32(none)
		for j, c := range t.clusters {
			if c.status[u] != free {
				continue
			}
			if !refuted(column, int32(j)) {
				left, last = left+1, int32(j)
				continue
			}
			if !t.decide(int32(j), u, out) {
				return false, false
			}
			moved = moved || c.x[u] > 0 || (c.loadAt(u)-t.caps[u])*t.perUnit > t.lp.Height()
			t.lp.Forbid(int32(column), optionOf(int32(j)))
		}
		if left == 1 && refuted(column, none) {
			if moved = true; !t.decide(last, u, in) {
				return false, false
			}
		}
	}
	t.work += 6 * len(t.vertices) * len(t.clusters)
	return true, moved
}

// split goes down one side of a variable, and leaves the other for later.
func (t *tree) split(col column, first status) bool {
	t.push(col, in+out-first)
	return t.descend(col, first)
}

// descend makes a decision, and gives the LP its row.
func (t *tree) descend(col column, side status) bool {
	if !t.decide(col.cluster, col.vertex, side) {
		return false
	}
	if name, matters := t.insideRow(col.cluster, col.vertex); side == in && matters {
		t.start.rows = append(t.start.rows, name)
	} else if name, matters := t.outsideRow(col.vertex, out); side == out && matters {
		t.start.rows = append(t.start.rows, name)
	}
	return true
}

func (t *tree) push(col column, second status) {
	if t.depth == len(t.frames) {
		t.frames = append(t.frames, frame{})
	}
	f := &t.frames[t.depth]
	f.column, f.second, f.trail, f.pending = col, second, len(t.trail), t.pending
	held := f.start.basis.Bytes()
	f.start.copyFrom(&t.start)
	if t.room -= f.start.basis.Bytes() - held; t.room < 0 {
		t.verdict = abandoned
	}
	t.depth++
}

// restore returns to the node at which the frame at t.depth was pushed.
func (t *tree) restore() *frame {
	f := &t.frames[t.depth]
	t.undo(f.trail)
	t.start.copyFrom(&f.start)
	t.pending = f.pending
	return f
}

func (t *tree) backtrack() {
	for t.depth > 0 {
		if t.depth--; t.depth == t.trial {
			t.trial = none
		} else if t.frames[t.depth].second == unseen { // it was donated
			continue
		} else if f := t.restore(); t.descend(f.column, f.second) {
			return
		}
	}
	t.verdict = exact.Refuted
}

// canOpen reports whether there is memory for another cluster.
func (t *tree) canOpen() bool { return len(t.spare) > 0 || t.room > bytesPerShare*float64(t.g.N()) }

// assign branches on u joining an open cluster, or opens one for it.
func (t *tree) assign(u int32) bool {
	t.pending = pending{u, true}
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
	return t.descend(column{t.open(), u}, in)
}
