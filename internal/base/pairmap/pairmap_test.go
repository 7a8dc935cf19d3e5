package pairmap

import (
	"math/rand/v2"
	"testing"
)

func TestAgreesWithTheBuiltInMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(0, 0))
	m := New(0)
	want := map[[2]int32]int32{}
	for value := range int32(5000) {
		u := rng.Int32N(100)
		v := (u + 1 + rng.Int32N(99)) % 100
		key := [2]int32{min(u, v), max(u, v)}
		old, known := want[key]
		if got := m.Get(v, u); known && got != old || !known && got != -1 {
			t.Fatalf("%v has %d", key, got)
		}
		if !known {
			want[key] = value
		}
		got := m.Insert(u, v, value)
		if got != want[key] {
			t.Fatalf("%v has %d, want %d", key, got, want[key])
		}
	}
}
