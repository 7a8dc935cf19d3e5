package multilevel

import (
	"slices"

	"github.com/localcc/localcc/graph"
)

// finerLevel is what a cycle remembers of a level that it has contracted, for the way back.
type finerLevel struct {
	// level is nil if it was not kept, which saves its memory and its local moving on the way back.
	level *level
	// cellOf maps each vertex of this level to the vertex of the next level that contains it.
	cellOf []int32
}

// cycle moves the vertices of ever coarser levels, from finest on, and again on the way back. If the budget runs out,
// it returns what it has.
func (s *Search) cycle(finest *level, start solution, stop Stop) solution {
	l, labels := finest, slices.Clone(start.labels)
	var finer []finerLevel
	kept := []*level{finest}
	gain := 0.0
	for !s.budget.Out() {
		if l != finest || !start.settled {
			gain += s.moveLocally(l, labels)
		}
		sum := s.offset + start.cost - gain
		if s.budget.Out() || !s.mergesMayGain(l, labels, stop.LeastMergeGain*sum) {
			break
		}
		cells := s.refine(l, labels)
		if s.budget.Out() || cells.Len() == l.n() {
			break
		}
		coarse := s.contract(l, cells, s.spareLevel(append(kept, l)))
		if coarse == nil {
			break
		}
		next := finerLevel{cellOf: cells.Of}
		if l == finest || keptShrinkage*l.size() <= kept[len(kept)-1].size() {
			next.level = l
			kept = append(kept, l)
		}
		finer = append(finer, next)
		l, labels = coarse, project(labels, cells)
	}
	for _, r := range slices.Backward(finer) {
		for v, cell := range r.cellOf {
			r.cellOf[v] = labels[cell]
		}
		labels = r.cellOf
		if r.level != nil && !s.budget.Out() {
			s.moveLocally(r.level, labels)
		}
	}
	return solution{labels: labels, cost: s.cost(finest, labels), settled: true}
}

// keptShrinkage is how many times smaller than the last kept level another must be to be kept. So all kept levels
// together are at most twice the size of the finest.
const keptShrinkage = 2

// spareLevel returns memory for a level, other than that of those in use.
func (s *Search) spareLevel(inUse []*level) *level {
	for _, l := range s.coarse {
		if !slices.Contains(inUse, l) {
			return l
		}
	}
	s.coarse = append(s.coarse, new(level))
	return s.coarse[len(s.coarse)-1]
}

// project returns the cluster of each cell, which is that of its first member.
func project(labels []int32, cells *graph.Partition) []int32 {
	number := make([]int32, len(labels)) // by cluster: its new number plus 1, or 0
	coarse := make([]int32, cells.Len())
	clusters := int32(0)
	for cell := range coarse {
		cluster := labels[cells.Members(int32(cell))[0]]
		if number[cluster] == 0 {
			clusters++
			number[cluster] = clusters
		}
		coarse[cell] = number[cluster] - 1
	}
	return coarse
}
