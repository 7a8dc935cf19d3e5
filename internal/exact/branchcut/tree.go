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

// Tree is a search that can be advanced a little at a time. It dives until a node
// is pruned, and goes on from the open node of the least bound. It must be closed.
type Tree struct {
	// Best is the best clustering that the tree knows, and Value is its objective.
	Best  problem.Solution
	Value float64

	problem    *problem.Problem
	m          *cuts.Model
	firstCuts  []cuts.Row  // until the LP is made
	relaxation *relaxation // nil until the first Advance
	separation *separation

	open heap.Max[*node]
	// spareBytes is the memory left for open nodes.
	spareBytes float64
	// current is the node that the LP is at, or nil. states has that node's decisions, by variable.
	current *node
	states  []cuts.State
	// closedBound bounds the parts that have been pruned or abandoned. It starts at the first Value.
	closedBound float64
}

// node is the clusterings that agree with its decisions and those of its ancestors.
type node struct {
	parent    *node
	decisions []decision
	bound     float64
	depth     int
	start     *basis // while the node is open
	// rounds counts the node's rounds, and stalls how many of the last in a row gained little.
	rounds, stalls int
	// noCutoff is set once CLP has stopped at a cutoff that its duals did not prove.
	noCutoff bool
}

type decision struct {
	variable int32
	state    cuts.State
}

// New starts from a clustering within the caps, and from rows with multipliers.
// The open nodes take about so many bytes.
func New(m *cuts.Model, best problem.Solution, rows []cuts.Row, seed uint64, bytes float64) *Tree {
	value := m.Problem.Objective.Value(best.Errors)
	heavierFirst := func(a, b cuts.Row) int { return cmp.Compare(b.Multiplier, a.Multiplier) }
	return &Tree{
		Best:        best,
		Value:       value,
		problem:     m.Problem,
		m:           m,
		firstCuts:   slices.SortedStableFunc(slices.Values(rows), heavierFirst),
		separation:  newSeparation(m, seed),
		spareBytes:  bytes,
		current:     &node{bound: m.Problem.Least()},
		closedBound: value,
	}
}

// start makes the LP, with as many of the first cuts as there are variables. It calls the objective,
// which may panic, so it is not part of New: the caller must hold the tree by then, to close it.
func (t *Tree) start() {
	t.relaxation = newRelaxation(t.m)
	t.relaxation.load(t.Best.Errors)
	for i, first := range t.firstCuts {
		cut := newCut(first)
		t.separation.keep(cut)
		if i < len(t.m.Pairs) {
			t.relaxation.add(cut)
		}
	}
	t.firstCuts = nil
}

// Close frees the LP.
func (t *Tree) Close() {
	if t.relaxation != nil {
		t.relaxation.lp.Close()
	}
}

// Offer tells the tree of a clustering, which it keeps if it is allowed and better.
func (t *Tree) Offer(s problem.Solution) {
	o := t.problem.Objective
	value := o.Value(s.Errors)
	if value < t.Value && o.Over(s.Errors) == nil && t.problem.Rules.Allow(s.Labels) {
		t.Best = s
		t.Value = value
	}
}

// Done reports whether no node is left. Bound then meets Value, unless rounding error kept a node from being decided.
func (t *Tree) Done() bool { return t.current == nil && len(t.open) == 0 }

// Bound is a value that no clustering within the caps is below. It is never above Value, even once the tree is Done.
func (t *Tree) Bound() float64 {
	bound := min(t.closedBound, t.Value)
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

// canPrune reports whether a part with this bound holds nothing better than Value.
func (t *Tree) canPrune(bound float64) bool {
	return t.problem.Meets(t.Value, t.problem.RoundUp(bound))
}

// prune records that a part with this bound will not be searched.
func (t *Tree) prune(bound float64) { t.closedBound = min(t.closedBound, t.problem.RoundUp(bound)) }

func (t *Tree) pruneCurrent() {
	t.prune(t.current.bound)
	t.current = nil
}

// abandon gives the current node up undecided. The tree's bound can then never pass that node's.
func (t *Tree) abandon() {
	t.closedBound = min(t.closedBound, t.current.bound)
	t.current = nil
}

// nextNode takes the first open node, and prunes it or makes it current.
func (t *Tree) nextNode(budget *effort.Budget) {
	_, n := t.open.Pop()
	t.spareBytes += n.start.bytes()
	if t.canPrune(n.bound) {
		t.prune(n.bound)
		return
	}
	t.relaxation.restore(n.start)
	n.start = nil
	t.current = n
	t.states = append(t.states[:0], t.m.Decided...)
	for ; n != nil; n = n.parent {
		for _, d := range n.decisions {
			t.states[d.variable] = d.state
		}
	}
	budget.Spend(20*t.relaxation.entries + 200*len(t.relaxation.rows))
}

// branch goes on with the side that a fractional variable is nearer to, and leaves the other side open.
func (t *Tree) branch(e int32) {
	first, second := cuts.Together, cuts.Apart
	if t.m.At(e) < 0.5 {
		first, second = second, first
	}
	later := t.current.child(e, second)
	later.start = t.relaxation.save()
	t.spareBytes -= later.start.bytes()
	priority := -later.bound
	if t.spareBytes <= 0 {
		// The deepest node now goes first, so that the open nodes stop growing in number.
		// No bound is below Least, so this priority is above all that go by bounds.
		priority = (1 + math.Abs(t.problem.Least())) * float64(later.depth+1)
	}
	t.open.Push(priority, later)
	t.current = t.current.child(e, first)
	t.states[e] = first
}

func (n *node) child(e int32, state cuts.State) *node {
	return &node{parent: n, decisions: []decision{{e, state}}, bound: n.bound, depth: n.depth + 1}
}
