// Package effort counts work, so that a run's length does not depend on the
// clock, the threads or the load. A unit is about a nanosecond, and the numbers
// that callers pass to Spend are the measured costs of the loops beside them.
package effort

import (
	"context"
	"math"
	"time"
)

// Budget is work left for one goroutine. It runs out at once when its context ends.
type Budget struct {
	ctx  context.Context
	left int64
	// heeded delays cancellation: the context counts only once left is at most heeded. See WithGrace.
	heeded int64
	// clocked is the value of left at which the clock is read next.
	clocked int64
	// ended is whether the context had Ended when the clock was last read.
	ended bool
}

// clockEvery is the work between two readings of the clock. It keeps their cost under a percent.
const clockEvery = 10_000

// New returns a budget of the given work.
func New(ctx context.Context, work int64) *Budget {
	b := &Budget{ctx: ctx, left: work, heeded: work, clocked: math.MinInt64}
	if _, ok := ctx.Deadline(); ok {
		b.clocked = work
	}
	return b
}

// TimeLeft is the nanoseconds until ctx ends, which may be 0 or +Inf. It goes by the
// clock: while all threads are busy, the timer that ends a context can be ten milliseconds late.
func TimeLeft(ctx context.Context) float64 {
	switch deadline, ok := ctx.Deadline(); {
	case ctx.Err() != nil:
		return 0
	case !ok:
		return math.Inf(1)
	default:
		return float64(max(0, time.Until(deadline)))
	}
}

// Ended reports whether ctx has no TimeLeft.
func Ended(ctx context.Context) bool { return TimeLeft(ctx) == 0 }

// WithGrace lets the next so much work be done even if the context has ended.
func (b *Budget) WithGrace(work int64) *Budget {
	b.heeded = b.left - work
	return b
}

// Renewed returns a new budget that ends with the same context.
func (b *Budget) Renewed(work int64) *Budget { return New(b.ctx, work) }

// Lend gives a step a budget of so much work, and spends what the step did.
func (b *Budget) Lend(work int64, step func(*Budget)) {
	lent := b.Renewed(work)
	step(lent)
	b.left -= work - lent.left
}

// Context is the context that ends the budget.
func (b *Budget) Context() context.Context { return b.ctx }

// Spend records work.
func (b *Budget) Spend(work int) { b.left -= int64(work) }

// Left is the work not yet spent, which can be negative.
func (b *Budget) Left() int64 { return b.left }

// Out reports whether to stop. It is cheap enough for an inner loop.
func (b *Budget) Out() bool { return b.left <= 0 || b.Cancelled() }

// Cancelled reports whether the context has Ended.
func (b *Budget) Cancelled() bool {
	if b.left <= b.clocked {
		b.clocked = b.left - clockEvery
		b.ended = Ended(b.ctx)
	}
	return b.left <= b.heeded && (b.ended || b.ctx.Err() != nil)
}

// CachedVertices is about the most vertices whose data fit in the processor's cache.
// On a larger graph a step to a neighbour costs more work, and prefetching pays.
const CachedVertices = 100_000
