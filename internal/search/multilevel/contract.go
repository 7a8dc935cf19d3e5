package multilevel

import (
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
)

// contractionWork is the work of a contraction for each unit of the finer level's size.
const contractionWork = 4

// blockSlots is the size of a task in a pass over a whole level. It takes some tens of microseconds to contract.
const blockSlots = 8 * taskSlots

// contract returns the level whose vertices are the cells, in the memory of coarse. It returns nil if the call ends
// meanwhile, which it notices only on a large level.
func (s *Search) contract(fine *level, cells *graph.Partition, coarse *level) *level {
	k := cells.Len()
	*coarse = level{
		start:    resized(coarse.start, k),
		end:      resized(coarse.end, k),
		masses:   resized(coarse.masses, k),
		adjacent: coarse.adjacent,
		surplus:  coarse.surplus,
	}
	// A cell's list is no longer than those of its members together, nor than the number of cells. Each block of cells
	// gets that much room, so that it can be written without waiting for the blocks before it. Until merge writes a
	// cell, end holds the cell's room.
	clear(coarse.end)
	for v, cell := range cells.Of {
		coarse.end[cell] += fine.degree(int32(v))
	}
	type block struct{ firstCell, firstSlot int }
	blocks := []block{{}}
	room, degrees := 0, 0
	for cell, degree := range coarse.end {
		degrees += degree + 1
		coarse.end[cell] = min(degree, k)
		room += coarse.end[cell]
		if degrees >= blockSlots || cell == k-1 {
			blocks = append(blocks, block{cell + 1, room})
			degrees = 0
		}
	}
	coarse.adjacent = resized(coarse.adjacent, room)
	coarse.surplus = resized(coarse.surplus, room)

	interrupted := func() bool { return fine.slots > cachedSlots && effort.Ended(s.budget.Context()) }
	s.team.For(len(blocks)-1, func(worker, i int) {
		if interrupted() {
			return
		}
		at := blocks[i].firstSlot
		for cell := blocks[i].firstCell; cell < blocks[i+1].firstCell; cell++ {
			at = s.worker(worker).merge(fine, cells, int32(cell), coarse, at)
		}
	})
	s.budget.Spend(contractionWork * fine.size())
	if interrupted() {
		return nil
	}
	for cell := range int32(k) {
		coarse.slots += coarse.degree(cell)
	}
	if fine.members != nil {
		coarse.members = graph.NewPartition(graph.Gather(cells.Of, fine.members.Of))
	}
	return coarse
}

// merge writes a cell's mass and its list to coarse. The list starts at the slot at, and merge returns the slot after
// it.
func (w *worker) merge(fine *level, cells *graph.Partition, cell int32, coarse *level, at int) int {
	w.reserve(coarse.end[cell])
	var sum mass
	members := cells.Members(cell)
	if int(cell)+2 < cells.Len() {
		fine.prefetchVertices(cells.Members(cell + 2))
		fine.prefetchLists(cells.Members(cell + 1))
	}
	for i, v := range members {
		if i+1 < len(members) {
			fine.prefetchLabels(members[i+1], cells.Of)
		}
		sum = sum.plus(fine.masses[v])
		outward, _ := w.gather(fine, v, cells.Of)
		w.add(outward)
	}
	coarse.masses[cell] = sum
	coarse.start[cell] = at
	coarse.end[cell] = at + len(w.drain(links{coarse.adjacent[at:], coarse.surplus[at:]}).clusters)
	return coarse.end[cell]
}
