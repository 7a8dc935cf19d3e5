package capi

import (
	"context"
	"errors"
	"math"
	"time"
	"unsafe"

	"github.com/localcc/localcc/engine"
	"github.com/localcc/localcc/internal/base/fault"
)

// Status is the outcome of a call, which localcc.h calls lcc_status.
type Status int32

// The statuses, as in localcc.h.
const (
	OK Status = iota
	Invalid
	Memory
	Cancelled
	Callback
	Forked
	Internal
)

// StatusOf classifies an error.
func StatusOf(err error) Status {
	switch {
	case err == nil:
		return OK
	case errors.Is(err, engine.ErrInvalid):
		return Invalid
	case errors.Is(err, engine.ErrMemory):
		return Memory
	case errors.Is(err, context.Canceled):
		return Cancelled
	case errors.Is(err, engine.ErrCallback):
		return Callback
	default:
		return Internal
	}
}

// Views turns the host's buffers into slices, without copying. It keeps the
// first error, so that a call can view all of its arguments and check once.
type Views struct{ Err error }

// Fail records an invalid argument.
func (v *Views) Fail(format string, args ...any) {
	if v.Err == nil {
		v.Err = fault.Invalid(format, args...)
	}
}

// maxBufferBytes is beyond any address space in use, and far from overflow.
const maxBufferBytes = 1 << 46

// View returns the n values at pointer, which may be nil only if n is 0.
func View[T any](v *Views, name string, pointer unsafe.Pointer, n int64) []T {
	var element T
	switch {
	case n < 0 || n > maxBufferBytes/int64(unsafe.Sizeof(element)):
		v.Fail("%s cannot have %d values", name, n)
	case n == 0:
		return []T{}
	case pointer == nil:
		v.Fail("%s is NULL, but should have %d values", name, n)
	case uintptr(pointer)%unsafe.Alignof(element) != 0:
		v.Fail("%s is not aligned to %d bytes", name, unsafe.Alignof(element))
	default:
		return unsafe.Slice((*T)(pointer), n)
	}
	return nil
}

// Optional is View, but a nil pointer gives a nil slice.
func Optional[T any](v *Views, name string, pointer unsafe.Pointer, n int64) []T {
	if pointer == nil {
		return nil
	}
	return View[T](v, name, pointer, n)
}

// TimeLimit converts seconds, of which 0 means no limit.
func (v *Views) TimeLimit(seconds float64) time.Duration {
	const century = 100 * 365 * 24 * 3600
	if seconds < 0 || math.IsNaN(seconds) {
		v.Fail("time_limit must be positive, got %v", seconds)
	}
	return time.Duration(math.Ceil(min(seconds, century) * float64(time.Second)))
}
