package capi

import (
	"runtime/debug"
	"runtime/metrics"
)

// Collect garbage twice as often as Go's default, to leave the host more memory. That costs little, as the heap is
// mostly large arrays without pointers, and it affects no other Go code, as the library has its own runtime.
func init() { debug.SetGCPercent(50) }

// Go collects garbage whenever the heap has grown by that percentage, so with a tiny heap it does so every millisecond.
// The ballast prevents that: it counts as heap, but takes no physical memory, as nothing ever touches it.
var ballast = make([]byte, 32<<20) //nolint:unused

// keptBytes is the most memory that is kept for the next call, as the first use of fresh memory is slow.
const keptBytes = 400 << 20

// returnMemory returns unused memory to the system if Go holds more than keptBytes. Left alone, Go would take minutes.
func returnMemory() {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	if samples[0].Value.Uint64()-samples[1].Value.Uint64() > keptBytes {
		debug.FreeOSMemory()
	}
}
