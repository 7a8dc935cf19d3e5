// Package effort counts work, so that a run's length does not depend on the
// clock, the threads or the load. A unit is about one step of an inner loop.
package effort

import "context"

// Budget is work left for one goroutine. It runs out at once when its context ends.
type Budget struct {
	ctx  context.Context
	left int64
}

// New returns a budget of the given work.
func New(ctx context.Context, work int64) *Budget { return &Budget{ctx, work} }

// Spend records work.
func (b *Budget) Spend(work int) { b.left -= int64(work) }

// Left is the work not yet spent, which can be negative.
func (b *Budget) Left() int64 { return b.left }

// Out reports whether to stop. It is cheap enough for an inner loop.
func (b *Budget) Out() bool { return b.left <= 0 || b.ctx.Err() != nil }

// Cancelled reports whether the context has ended.
func (b *Budget) Cancelled() bool { return b.ctx.Err() != nil }
