package multilevel

import "github.com/localcc/localcc/internal/problem"

// worker is the scratch space of one thread.
type worker struct {
	tally
	occupancy *problem.Occupancy // a view of the search's
	singles   []int32
	// marks has a bit for each vertex, for unsettled, which leaves them all 0.
	marks []uint64
	_     [64]byte // keeps the next worker out of this one's last cache line
}

// worker returns a thread's scratch space. Only that thread may call it.
func (s *Search) worker(number int) *worker {
	if s.workers[number] == nil {
		s.workers[number] = &worker{occupancy: s.occupancy.View()}
	}
	return s.workers[number]
}

func (w *worker) marksFor(words int) []uint64 {
	if len(w.marks) < words {
		w.marks = make([]uint64, words)
	}
	return w.marks[:words]
}

func (w *worker) moveMarksTo(all []uint64) {
	marks := w.marks[:min(len(all), len(w.marks))]
	for i, word := range marks {
		all[i] |= word
	}
	clear(marks)
}
