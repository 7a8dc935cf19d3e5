// Package memory refuses work that would not fit. Go cannot recover from a
// failed allocation, so the check has to come first.
package memory

import (
	"os"
	"strconv"
	"strings"
	"syscall"

	"github.com/localcc/localcc/internal/fault"
)

// Limit is a number of bytes. Zero stands for Default().
type Limit int64

// share of the available memory that one call may plan for; the rest is for
// the host program and the garbage collector.
const share = 0.5

// Default is half of the least of the machine's memory, the container's limit
// and the address space that the process has left.
func Default() Limit {
	available := float64(1 << 62)
	var info syscall.Sysinfo_t
	if syscall.Sysinfo(&info) == nil {
		available = float64(info.Totalram) * float64(info.Unit)
	}
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		if limit := firstNumber(path); limit > 0 {
			available = min(available, limit)
		}
	}
	var space syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &space) == nil {
		mapped := firstNumber("/proc/self/statm") * float64(os.Getpagesize())
		available = min(available, float64(space.Cur)-mapped)
	}
	return Limit(max(1, share*available))
}

// firstNumber is the number that starts a file, or 0.
func firstNumber(path string) float64 {
	text, _ := os.ReadFile(path)
	word, _, _ := strings.Cut(strings.TrimSpace(string(text)), " ")
	number, _ := strconv.ParseFloat(word, 64)
	return number
}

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
	if l = l.Resolve(); bytes <= float64(l) {
		return nil
	}
	return fault.New(fault.ErrMemory, "%s needs about %.3g GB, over the limit of %.3g GB; %s, or raise memory_limit",
		what, bytes/1e9, float64(l)/1e9, wayOut)
}
