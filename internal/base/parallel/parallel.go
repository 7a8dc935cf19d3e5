// Package parallel runs independent tasks on a bounded number of goroutines.
package parallel

import (
	"sync"
	"sync/atomic"

	"github.com/localcc/localcc/internal/base/fault"
)

// For calls task(worker, i) for each i in [0, n), in order of i, with worker in
// [0, workers). It returns once every goroutine has ended, and then re-raises
// the first panic on the caller's goroutine, as a fault that keeps its stack trace.
func For(workers, n int, task func(worker, i int)) {
	var (
		next     atomic.Int64
		failure  atomic.Pointer[fault.Fault]
		finished sync.WaitGroup
	)
	work := func(worker int) {
		defer func() {
			if r := recover(); r != nil {
				failure.CompareAndSwap(nil, fault.OfPanic(r))
			}
		}()
		for failure.Load() == nil {
			i := int(next.Add(1)) - 1
			if i >= n {
				return
			}
			task(worker, i)
		}
	}
	for worker := 1; worker < min(workers, n); worker++ {
		finished.Go(func() { work(worker) })
	}
	work(0)
	finished.Wait()
	if r := failure.Load(); r != nil {
		panic(r)
	}
}

// Blocks splits [0, n) into runs of the given size and hands them to For. The
// split does not depend on workers, so neither do sums taken block by block.
func Blocks(workers, n, size int, task func(worker, lo, hi int)) {
	For(workers, (n+size-1)/size, func(worker, i int) { task(worker, i*size, min(n, (i+1)*size)) })
}
