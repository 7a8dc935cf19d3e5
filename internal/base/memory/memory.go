// Package memory refuses work that would not fit. Go cannot recover from a
// failed allocation, so the check has to come first.
package memory

import "github.com/localcc/localcc/internal/base/fault"

// Limit is a number of bytes. Zero stands for Default().
type Limit int64

// share is the part of the available memory that one call may plan for. The rest is for
// the host program and the garbage collector.
const share = 0.5

// Default is half of the memory that this process can have.
func Default() Limit { return Limit(max(1, share*available())) }

// Resolve replaces zero by the default.
func (l Limit) Resolve() Limit {
	if l == 0 {
		return Default()
	}
	return l
}

// Check returns an error that names what was refused and the way out, if bytes
// is over the limit.
func (l Limit) Check(bytes float64, what, wayOut string) error {
	// Reading the machine's limits would dominate the run time of a tiny call.
	const negligible = 1 << 20
	if l == 0 && bytes < negligible {
		return nil
	}
	limit := float64(l.Resolve())
	if bytes <= limit {
		return nil
	}
	return fault.New(fault.ErrMemory, "%s needs about %.3g GB, over the limit of %.3g GB; %s, or raise memory_limit",
		what, bytes/1e9, limit/1e9, wayOut)
}
