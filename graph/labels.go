package graph

import (
	"slices"

	"github.com/localcc/localcc/internal/base/memory"
)

// Singletons returns the labels 0..n-1.
func Singletons(n int) []int32 {
	labels := memory.Make[int32](n)
	for v := range labels {
		labels[v] = int32(v)
	}
	return labels
}

// Renumber rewrites labels in [0, len(labels)) as 0..k-1 in order of first
// appearance, and returns k.
func Renumber(labels []int32) int {
	number := memory.Make[int32](len(labels)) // by old label: the new one plus 1, or 0 until it appears
	k := int32(0)
	for v, c := range labels {
		if number[c] == 0 {
			k++
			number[c] = k
		}
		labels[v] = number[c] - 1
	}
	return int(k)
}

// Compact returns labels of any values as 0..k-1 in order of first appearance.
func Compact(labels []int32) []int32 {
	compact := slices.Clone(labels)
	if len(labels) == 0 || slices.Min(labels) >= 0 && int(slices.Max(labels)) < len(labels) {
		Renumber(compact)
		return compact
	}
	number := map[int32]int32{}
	for v, c := range labels {
		if _, seen := number[c]; !seen {
			number[c] = int32(len(number))
		}
		compact[v] = number[c]
	}
	return compact
}

// Gather returns values[v] for each of the vertices, or nil for nil values.
func Gather[T any](values []T, vertices []int32) []T {
	if values == nil {
		return nil
	}
	gathered := make([]T, len(vertices))
	for i, v := range vertices {
		gathered[i] = values[v]
	}
	return gathered
}
