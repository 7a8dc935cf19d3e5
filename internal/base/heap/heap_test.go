package heap

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPopsTheLargestKey(t *testing.T) {
	rng := rand.New(rand.NewPCG(0, 0))
	var h Max[int]
	var held []int
	for range 5000 {
		if len(held) == 0 || rng.IntN(5) < 3 {
			value := rng.IntN(100)
			h.Push(float64(value), value)
			held = append(held, value)
			continue
		}
		slices.Sort(held)
		key, value := h.Pop()
		if value != held[len(held)-1] || key != float64(value) {
			t.Fatalf("got %d with the key %v, want %d", value, key, held[len(held)-1])
		}
		held = held[:len(held)-1]
	}
}
