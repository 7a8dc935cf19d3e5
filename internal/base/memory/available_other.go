//go:build !linux

package memory

// assumedBytes is the memory of a small laptop. Only on Linux is the system asked.
const assumedBytes = 8 << 30

func available() float64 { return assumedBytes }

func wantHugePages([]byte) {}
