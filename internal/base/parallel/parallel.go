// Package parallel runs independent tasks on a bounded number of goroutines.
package parallel

import (
	"cmp"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/localcc/localcc/internal/base/fault"
)

// Team is the threads of one call: the caller's, and helpers that are started as loops need them. An idle helper joins
// any loop that has tasks left, even one that runs inside a task of another loop. A nil *Team is one thread.
type Team struct {
	size int
	// open holds the loops that may have tasks left, the oldest first. Writers replace the slice under mutex and never
	// change it in place, so readers need no lock.
	open atomic.Pointer[[]*loop]

	mutex sync.Mutex
	// absent holds the numbers of the helpers that have no goroutine at present.
	absent []int
}

// NewTeam returns a team of so many threads, counting the caller's. It has at most one for each core, and with a size
// of 0 it has that many.
func NewTeam(size int) *Team {
	if cores := runtime.GOMAXPROCS(0); size == 0 || size > cores {
		size = cores
	}
	t := &Team{size: size}
	t.open.Store(new([]*loop))
	for helper := size - 1; helper > 0; helper-- {
		t.absent = append(t.absent, helper)
	}
	return t
}

// Size is the number of threads.
func (t *Team) Size() int {
	if t == nil {
		return 1
	}
	return t.size
}

// For calls task(worker, i) for each i in [0, n), handing the tasks out in order of i. The number worker is below Size,
// and differs between tasks of this loop that run at the same time, so it can index the loop's scratch space. If a task
// panics, those not yet started are skipped. For waits for the others, and re-raises the first panic on the caller's
// goroutine, as a fault that keeps its stack trace. A loop of one thread or one task just lets a panic through.
func (t *Team) For(n int, task func(worker, i int)) {
	if t.Size() == 1 || n <= 1 {
		for i := range n {
			task(0, i)
		}
		return
	}
	l := &loop{n: int64(n), task: task, done: make(chan struct{})}
	t.post(l)
	l.work(0)
	t.withdraw(l)
	if !spinUntil(func() bool { return l.ended.Load() == l.n }) {
		<-l.done
	}
	if failure := l.failure.Load(); failure != nil {
		panic(failure)
	}
}

// Blocks splits [0, n) into runs of the given size and hands them to For. The split does not depend on the
// threads, so neither do sums taken block by block.
func (t *Team) Blocks(n, size int, task func(worker, lo, hi int)) {
	if n > 0 && n <= size { // spares the many tiny problems an allocation
		task(0, 0, n)
		return
	}
	t.For((n+size-1)/size, func(worker, i int) { task(worker, i*size, min(n, (i+1)*size)) })
}

// Map is Blocks for a task that has a result. It returns the results in the order of the blocks.
func Map[T any](t *Team, n, size int, task func(lo, hi int) T) []T {
	results := make([]T, (n+size-1)/size)
	t.Blocks(n, size, func(_, lo, hi int) { results[lo/size] = task(lo, hi) })
	return results
}

// Try is Blocks for a task that may fail. It runs all blocks, and returns the error of the lowest one that failed.
func (t *Team) Try(n, size int, task func(lo, hi int) error) error {
	return cmp.Or(Map(t, n, size, task)...)
}

// post opens a loop, and starts the helpers that it can use.
func (t *Team) post(l *loop) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.open.Store(new(append(slices.Clip(*t.open.Load()), l)))
	for wanted := l.n - 1; wanted > 0 && len(t.absent) > 0; wanted-- {
		last := len(t.absent) - 1
		go t.help(t.absent[last])
		t.absent = t.absent[:last]
	}
}

func (t *Team) withdraw(l *loop) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.open.Store(new(slices.DeleteFunc(slices.Clone(*t.open.Load()), func(other *loop) bool { return other == l })))
}

// help works on the open loops, and returns when there has been none for a moment.
func (t *Team) help(worker int) {
	for {
		if spinUntil(func() bool { return t.oldestWithTasks() != nil }) {
			t.oldestWithTasks().work(worker)
			continue
		}
		left := t.leave(worker)
		if left {
			return
		}
	}
}

// oldestWithTasks returns the oldest loop that has tasks left, or nil.
func (t *Team) oldestWithTasks() *loop {
	for _, l := range *t.open.Load() {
		if l.next.Load() < l.n {
			return l
		}
	}
	return nil
}

// leave marks a helper as absent, unless a loop has tasks left. That loop may have been posted while the helper still
// counted as present, so nothing would start it again.
func (t *Team) leave(worker int) (left bool) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.oldestWithTasks() != nil {
		return false
	}
	t.absent = append(t.absent, worker)
	return true
}

// spinTime is about what it takes to put a thread to sleep and wake it again. Many loops are shorter than that.
const spinTime = 100 * time.Microsecond

// spinUntil waits for a condition without sleeping, and reports whether it came true within spinTime.
func spinUntil(condition func() bool) bool {
	for started := time.Now(); time.Since(started) < spinTime; {
		if condition() {
			return true
		}
	}
	return false
}

// loop is one call of For.
type loop struct {
	n    int64
	task func(worker, i int)
	// next is the first task that nobody has taken, and ended counts those that have ended.
	next, ended atomic.Int64
	done        chan struct{}
	failure     atomic.Pointer[fault.Fault]
}

// work takes tasks until none is left. A nil loop has none.
func (l *loop) work(worker int) {
	if l == nil {
		return
	}
	taken := int64(0)
	for {
		i := l.next.Add(1) - 1
		if i >= l.n {
			break
		}
		taken++
		if l.failure.Load() == nil {
			l.run(worker, int(i))
		}
	}
	ended := l.ended.Add(taken)
	if taken > 0 && ended == l.n {
		close(l.done)
	}
}

func (l *loop) run(worker, i int) {
	defer func() {
		if r := recover(); r != nil {
			l.failure.CompareAndSwap(nil, fault.OfPanic(r))
		}
	}()
	l.task(worker, i)
}
