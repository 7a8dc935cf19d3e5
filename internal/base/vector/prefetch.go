package vector

import "unsafe"

// Prefetch asks for some entries of a table to be brought into cache, and does not wait for them.
// It is only a hint, so an index may be out of range.
func Prefetch[T any](table []T, indices []int32) {
	prefetch(unsafe.Pointer(unsafe.SliceData(table)), unsafe.Sizeof(table[0]), indices)
}
