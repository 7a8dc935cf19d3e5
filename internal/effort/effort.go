// Package effort counts work, so that a run's length does not depend on the
// clock, the threads or the load. A unit is about a nanosecond, and the numbers
// that callers pass to Spend are the measured costs of the loops beside them.
package effort

import "context"

// Budget is work left for one goroutine. It runs out at once when its context ends.
type Budget struct {
	ctx  context.Context
	left int64
	// The context counts only once left is at most heeded.
	heeded int64
}

// New returns a budget of the given work.
func New(ctx context.Context, work int64) *Budget { return &Budget{ctx, work, work} }

// WithGrace lets the next so much work be done even if the context has ended.
func (b *Budget) WithGrace(work int64) *Budget { return &Budget{b.ctx, b.left, b.left - work} }

// Spend records work.
func (b *Budget) Spend(work int) { b.left -= int64(work) }

// Left is the work not yet spent, which can be negative.
func (b *Budget) Left() int64 { return b.left }

// Out reports whether to stop. It is cheap enough for an inner loop.
func (b *Budget) Out() bool { return b.left <= 0 || b.Cancelled() }

// Cancelled reports whether the context has ended.
func (b *Budget) Cancelled() bool { return b.left <= b.heeded && b.ctx.Err() != nil }

// Renewed returns a new budget that ends with the same context.
func (b *Budget) Renewed(work int64) *Budget { return New(b.ctx, work) }

// Context is the context that ends the budget.
func (b *Budget) Context() context.Context { return b.ctx }
