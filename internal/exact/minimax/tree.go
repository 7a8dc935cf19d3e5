package minimax

import (
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/exact"
)

// tree is a complete, depth-first branch and bound for the component of one vertex, its root.
// This file moves through the nodes, and branch.go chooses the branchings.
type tree struct {
	strategy   strategy
	domain     *domain
	relaxation *relaxation
	// hubs lists up to distantHubs hubs of the root's component, those furthest above their caps when alone, and then
	// all the hubs of that component.
	hubs []int32
	// bytesLeft is the memory for more clusters and frames, and for the LP.
	bytesLeft float64

	verdict exact.Verdict
	// outOfMemory stops the tree for good, without a verdict.
	outOfMemory bool
	// good are the latest open clusters in which every member was within its cap.
	// Once the verdict is Satisfied, they hold every hub.
	good  [][]int32
	spent int64

	// frames[:depth] are the branchings above the node. The frames after those are kept for their memory.
	frames  []frame
	depth   int
	pending pending
	trial   trial
	// donorTrials has the takenBack flag of each trial that this tree's branch lay in when another tree donated it.
	donorTrials []*bool

	// The rest is scratch.
	candidates candidates
	gains      []float64
	covered    []bool
}

// decision puts a vertex in or out of an open cluster.
type decision struct {
	cluster, vertex int32
	side            status
}

// frame is the state of a node that the tree may return to.
type frame struct {
	// second is the side of the node's branching that is still to come, if hasSecond.
	// There is none at the start of a trial, nor once another tree has taken it.
	second    decision
	hasSecond bool
	trail     int // the length of the domain's trail
	pending   pending
	start     warmStart
}

// newTree returns a tree at a domain that has no open cluster yet.
func newTree(d *domain, s strategy, hubs []int32, bytes float64) *tree {
	t := treeAt(d, s, hubs, bytes)
	alive := t.assign(s.root)
	if !alive {
		t.verdict = exact.Refuted
	}
	return t
}

// treeAt returns a tree whose top node is a domain as it stands.
func treeAt(d *domain, s strategy, hubs []int32, bytes float64) *tree {
	return &tree{
		strategy:   s,
		domain:     d,
		relaxation: newRelaxation(d, s),
		hubs:       hubs,
		bytesLeft:  bytes,
		trial:      trial{depth: none},
	}
}

// running reports whether the tree has nodes left that it can explore.
func (t *tree) running() bool { return t.verdict == exact.Undecided && !t.outOfMemory }

// advance explores nodes until the budget is out or the tree stops running.
func (t *tree) advance(budget *effort.Budget) {
	before := budget.Left()
	for t.running() && !budget.Out() {
		alive := t.relaxation.solve(budget, t.bytesLeft)
		if t.relaxation.lp.Bytes() > t.bytesLeft {
			t.outOfMemory = true
		}
		if alive && (mustPause(budget) || t.outOfMemory) {
			break
		}
		solveAgain := false
		if alive {
			alive, solveAgain = t.relaxation.fixByCost()
		}
		if alive && !solveAgain {
			alive = t.branch(budget)
		}
		if !alive {
			t.backtrack()
		}
		t.domain.work += 300
		t.relaxation.spend(budget)
	}
	t.spent += before - budget.Left()
}

// split makes a decision, and leaves its opposite for later.
func (t *tree) split(first decision) (alive bool) {
	f := t.push()
	f.second = decision{first.cluster, first.vertex, in + out - first.side}
	f.hasSecond = true
	return t.descend(first)
}

// descend makes a decision, and gives the next LP its row.
func (t *tree) descend(to decision) (alive bool) {
	alive = t.domain.decide(to.cluster, to.vertex, to.side)
	if !alive {
		return false
	}
	if name, matters := t.domain.decisionRow(to.cluster, to.vertex, to.side); matters {
		start := &t.relaxation.start
		start.rows = append(start.rows, name)
	}
	return true
}

// push saves the node in a frame without a second side, and returns that frame.
func (t *tree) push() *frame {
	if t.depth == len(t.frames) {
		t.frames = append(t.frames, frame{})
	}
	f := &t.frames[t.depth]
	t.depth++
	f.hasSecond = false
	f.trail = len(t.domain.trail)
	f.pending = t.pending
	held := f.start.basis.Bytes()
	f.start.copyFrom(&t.relaxation.start)
	t.bytesLeft -= f.start.basis.Bytes() - held
	if t.bytesLeft < 0 {
		t.outOfMemory = true
	}
	return f
}

// restore returns to the node that a frame has saved.
func (t *tree) restore(f *frame) {
	t.domain.undo(f.trail)
	t.relaxation.start.copyFrom(&f.start)
	t.pending = f.pending
}

// backtrack moves to the deepest side that is still to come. If there is none, the tree is refuted.
func (t *tree) backtrack() {
	for t.depth > 0 {
		t.depth--
		if t.depth == t.trial.depth {
			t.trial.depth = none
		}
		f := &t.frames[t.depth]
		if !f.hasSecond {
			continue
		}
		t.restore(f)
		alive := t.descend(f.second)
		if alive {
			return
		}
	}
	t.verdict = exact.Refuted
}

// canOpen reports whether there is memory for another cluster.
func (t *tree) canOpen() bool {
	return len(t.domain.spare) > 0 || t.bytesLeft > clusterBytes(t.domain.g)
}

// openAt opens a cluster with u in it.
func (t *tree) openAt(u int32) (alive bool) {
	if !t.canOpen() {
		t.outOfMemory = true
		return true
	}
	if len(t.domain.spare) == 0 {
		t.bytesLeft -= clusterBytes(t.domain.g)
	}
	j := t.domain.open()
	return t.descend(decision{j, u, in})
}
