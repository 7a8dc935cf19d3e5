// Package heap is a priority queue for hot loops, where container/heap would allocate on each call.
package heap

import "iter"

// Max is a binary heap with the largest key first. The zero value is empty.
type Max[T any] []entry[T]

type entry[T any] struct {
	key   float64
	value T
}

// Push adds a value.
func (h *Max[T]) Push(key float64, value T) {
	i, entries := len(*h), append(*h, entry[T]{})
	for ; i > 0 && entries[(i-1)/2].key < key; i = (i - 1) / 2 {
		entries[i] = entries[(i-1)/2]
	}
	entries[i], *h = entry[T]{key, value}, entries
}

// Top is the largest key.
func (h Max[T]) Top() float64 { return h[0].key }

// Pop removes the value with the largest key.
func (h *Max[T]) Pop() (key float64, value T) {
	entries, n := *h, len(*h)-1
	top, last, i := entries[0], entries[n], 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && entries[child+1].key > entries[child].key {
			child++
		}
		if entries[child].key <= last.key {
			break
		}
		entries[i] = entries[child]
	}
	entries[i], *h = last, entries[:n]
	return top.key, top.value
}

// Values yields the values in no particular order.
func (h Max[T]) Values() iter.Seq[T] {
	return func(yield func(T) bool) {
		for i := 0; i < len(h) && yield(h[i].value); i++ {
		}
	}
}
