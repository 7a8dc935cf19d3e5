package memory

import "unsafe"

// hugePage is the size of the large pages that the system may offer.
const hugePage = 2 << 20

// Make is make for an array without pointers that may be large. It asks for huge pages, as numpy does, because
// setting up small ones takes longer than filling them, and jumping between them misses the cache of addresses.
func Make[T any](length int) []T {
	values := make([]T, length)
	if bytes := length * int(unsafe.Sizeof(values[0])); bytes >= 2*hugePage {
		data := unsafe.Pointer(unsafe.SliceData(values))
		skipped := int(-uintptr(data) % hugePage)
		wantHugePages(unsafe.Slice((*byte)(data), bytes)[skipped:][:(bytes-skipped)/hugePage*hugePage])
	}
	return values
}

// Clone is slices.Clone by Make.
func Clone[T any](values []T) []T {
	clone := Make[T](len(values))
	copy(clone, values)
	return clone
}
