// Package branchcut is branch and cut on CLP, for every objective but minimax, with the rows of package cuts.
//
// CLP is not trusted. A node is cut off, or a pair decided, only by a cuts.Certificate, and
// the tree's bound is the least that a certificate gave for any part of the search space.
package branchcut

import (
	"cmp"
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/heap"
	"github.com/localcc/localcc/internal/bound/cuts"
	"github.com/localcc/localcc/internal/problem"
)

// Tree is a search that can be advanced a little at a time. It dives until
// a node is cut off, and goes on from the least bound. It must be closed.
type Tree struct {
	// Best is the best clustering that it knows, and Value that clustering's.
	Best  problem.Solution
	Value float64

	m          *cuts.Model
	relaxation *relaxation
	separation *separation
	open       heap.Max[*node]
	// room is the memory left for open nodes. Without any, the deepest goes first, and they stop growing.
	room float64
	// current is the node that the LP is at, or nil, and states what it decides.
	current *node
	states  []cuts.State
	// closed is the least bound of the parts that have been left.
	closed float64
}

// node is the clusterings that agree with its decisions and those of its ancestors.
type node struct {
	parent    *node
	decisions []decision
	bound     float64
	depth     int
	start     *basis
	// rounds counts its solves, and stalls the last of them that gained little.
	rounds, stalls int
	// uncut is set once CLP has claimed a cutoff that its duals did not prove.
	uncut bool
}

type decision struct {
	variable int32
	state    cuts.State
}

// New starts from a clustering within the caps, and from rows with multipliers. The heaviest
// of those go into the LP, one for each variable. The open nodes take about so many bytes.
func New(m *cuts.Model, best problem.Solution, rows []cuts.Row, seed uint64, bytes float64) *Tree {
	t := &Tree{
		Best: best, Value: m.Objective.Value(best.Errors), m: m, separation: newSeparation(m, seed),
		current: &node{bound: m.Least()}, closed: math.Inf(1), room: bytes,
	}
	rows = slices.SortedStableFunc(slices.Values(rows), func(a, b cuts.Row) int { return cmp.Compare(b.Multiplier, a.Multiplier) })
	for _, r := range rows {
		t.separation.pool = append(t.separation.pool, &row{Row: r, key: r.Key()})
	}
	return t
}

// start makes the LP. That calls the objective, which may panic, so it waits until the caller holds the tree to close it.
func (t *Tree) start() {
	t.relaxation = newRelaxation(t.m)
	t.relaxation.load(t.Best.Errors)
	seeds := t.separation.pool
	t.separation.pool = nil
	for i, cut := range seeds {
		if t.separation.keep(cut); i < len(t.m.Pairs) {
			t.relaxation.add(cut)
		}
	}
}

// Close frees the LP.
func (t *Tree) Close() {
	if t.relaxation != nil {
		t.relaxation.lp.Close()
	}
}

// Offer tells the tree of a clustering, which it keeps if it is allowed and better.
func (t *Tree) Offer(s problem.Solution) {
	if value := t.m.Objective.Value(s.Errors); value < t.Value && t.m.Objective.Over(s.Errors) == nil && t.m.Rules.Allow(s.Labels) {
		t.Best, t.Value = s, value
	}
}

// Done reports whether no node is left. Bound then meets Value, unless rounding error kept a node from being decided.
func (t *Tree) Done() bool { return t.current == nil && len(t.open) == 0 }

// Bound is a value that no clustering within the caps is below.
func (t *Tree) Bound() float64 {
	bound := min(t.closed, t.Value)
	if t.current != nil {
		bound = min(bound, t.current.bound)
	}
	for n := range t.open.Values() {
		bound = min(bound, n.bound)
	}
	return bound
}

// Advance works until the budget is out or the tree is Done.
func (t *Tree) Advance(budget *effort.Budget) {
	for !t.Done() && !budget.Out() {
		switch {
		case t.relaxation == nil:
			t.start()
		case t.current == nil:
			t.nextNode(budget)
		default:
			t.step(budget)
		}
	}
}

// settles reports whether a bound shows that a part holds nothing better, and if so counts that part as left.
func (t *Tree) settles(bound float64) bool {
	bound = t.m.RoundUp(bound)
	if !t.m.Meets(t.Value, bound) {
		return false
	}
	t.closed = min(t.closed, bound)
	return true
}

// abandon leaves the current node at its bound, which the tree's can then never pass.
func (t *Tree) abandon() { t.closed, t.current = min(t.closed, t.current.bound), nil }

func (t *Tree) nextNode(budget *effort.Budget) {
	_, n := t.open.Pop()
	if t.room += n.start.bytes(); t.settles(n.bound) {
		return
	}
	t.relaxation.restore(n.start)
	t.current, t.states, n.start = n, append(t.states[:0], t.m.Decided...), nil
	for ; n != nil; n = n.parent {
		for _, d := range n.decisions {
			t.states[d.variable] = d.state
		}
	}
	budget.Spend(20*t.relaxation.entries + 200*len(t.relaxation.rows))
}

// branch goes on with the side that a fractional variable is nearer to, and leaves the other open.
func (t *Tree) branch(e int32) {
	n, first, second := t.current, cuts.Together, cuts.Apart
	if t.m.At(e) < 0.5 {
		first, second = second, first
	}
	child := func(state cuts.State) *node {
		return &node{parent: n, decisions: []decision{{e, state}}, bound: n.bound, depth: n.depth + 1}
	}
	later := child(second)
	later.start = t.relaxation.save()
	if t.room -= later.start.bytes(); t.room > 0 {
		t.open.Push(-later.bound, later)
	} else {
		t.open.Push((1+math.Abs(t.m.Least()))*float64(later.depth+1), later) // no bound is below Least
	}
	t.current, t.states[e] = child(first), first
}
