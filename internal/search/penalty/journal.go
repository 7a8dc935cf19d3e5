package penalty

import (
	"math"
	"slices"

	"github.com/localcc/localcc/internal/search"
)

// journal makes moves in a state, and can take back all of them since the last commit.
type journal struct {
	state *state
	// acceptance is the penalty by which the moves will be judged. Set it before the first of them.
	// It is the zero penalty if they will not be judged, which saves counting the cost before.
	acceptance penalty

	changed   []int32     // the clusters that a vertex has joined or left
	isChanged []bool      // by cluster
	before    search.Cost // of the changed clusters, at the last commit
	moved     []int32
	origin    []int32 // by vertex, its cluster at the last commit, or none if it has not moved
}

func newJournal(s *state) *journal {
	return &journal{state: s, isChanged: make([]bool, s.n()), origin: slices.Repeat([]int32{none}, s.n())}
}

// move puts v in a cluster, whatever the rules say.
func (j *journal) move(v, to int32) {
	own := j.state.clusterOf(v)
	for _, c := range [2]int32{own, to} {
		if j.isChanged[c] {
			continue
		}
		j.isChanged[c] = true
		j.changed = append(j.changed, c)
		if j.acceptance.surrogate != nil {
			j.before.Add(j.costOf(c), 1)
		}
	}
	if j.origin[v] == none {
		j.origin[v] = own
		j.moved = append(j.moved, v)
	}
	j.state.move(v, to)
}

// join moves v and the vertices that must be with it to a cluster, unless that has no room for them.
func (j *journal) join(v, to int32) {
	if j.state.clusterOf(v) != to && j.state.barred(v, to) {
		return
	}
	j.move(v, to)
	for _, u := range j.state.rules.Block(v) {
		j.move(u, to)
	}
}

func (j *journal) costOf(c int32) (cost search.Cost) {
	s := j.state
	for v := range s.members(c) {
		cost.Add(j.acceptance.cost(v, s.err(v)), 1)
	}
	s.budget.Spend(12 * s.count(c))
	return cost
}

// after is the present cost of the changed clusters.
func (j *journal) after() (cost search.Cost) {
	for _, c := range j.changed {
		cost.Add(j.costOf(c), 1)
	}
	return cost
}

// keepIfNoWorse commits the moves if they leave the cost no higher, and otherwise undoes them. It reports whether
// they lowered it. The fields of the cost are compared in order, and the first that has risen at all, or has fallen
// by more than rounding error, decides. Only the last field, the penalty, may rise by rounding error.
func (j *journal) keepIfNoWorse() (improved bool) {
	const roundingError = 1e-11
	lower := func(a, b float64) bool { return a < b-roundingError*math.Abs(b) }
	before, after := j.before, j.after()
	switch {
	case lower(after.Excess, before.Excess):
		improved = true
	case after.Excess > before.Excess || after.Peak > before.Peak:
		j.undo()
	case lower(after.Peak, before.Peak):
		improved = true
	case lower(before.Penalty, after.Penalty):
		j.undo()
	default:
		improved = after.Penalty < before.Penalty-negligible
	}
	j.commit()
	return improved
}

// keepIfWithinCaps commits the moves whatever they cost, unless they add to the error above the caps.
func (j *journal) keepIfWithinCaps() {
	after := j.after()
	if after.Excess > j.before.Excess {
		j.undo()
	}
	j.commit()
}

func (j *journal) undo() {
	for _, v := range j.moved {
		j.state.move(v, j.origin[v])
	}
}

// commit makes the present clustering the one that the journal goes back to.
func (j *journal) commit() {
	for _, c := range j.changed {
		j.isChanged[c] = false
	}
	for _, v := range j.moved {
		j.origin[v] = none
	}
	j.changed = j.changed[:0]
	j.moved = j.moved[:0]
	j.before = search.Cost{}
}

// committed returns the labels as of the last commit.
func (j *journal) committed() []int32 {
	labels := j.state.labels()
	for _, v := range j.moved {
		labels[v] = j.origin[v]
	}
	return labels
}
