package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// results runs every loop on inputs of a length, and returns all that they write or return.
func results(n int) []float64 {
	rng := rand.New(rand.NewPCG(uint64(n), 0))
	draw := func() []float64 {
		values := make([]float64, n+1)[1:] // not aligned
		for i := range values {
			values[i] = rng.NormFloat64() * math.Pow(10, float64(rng.IntN(9))) * float64(min(1, rng.IntN(8)))
		}
		return values
	}
	row, from, to, weights, labels, members := draw(), draw(), draw(), draw(), make([]int32, n), make([]int32, n)
	for i := range n {
		labels[i], members[i] = rng.Int32N(3)-1, rng.Int32N(int32(n))
	}
	plain, first, second := Moments(row, members, from, to)
	Transfer(from, to, row, weights, 0.3)
	return slices.Concat([]float64{plain, first, second, Violated(row, labels, -1), Violated(row, labels, 1)}, from, to)
}

func TestTheVectorFormsRoundAsThePortableOnesDo(t *testing.T) {
	if !accelerated {
		t.Skip("this machine has only the portable forms")
	}
	defer func() { accelerated = true }()
	for n := range 200 {
		accelerated = true
		got := results(n)
		accelerated = false
		if want := results(n); !slices.Equal(got, want) {
			t.Fatalf("length %d: got %v, want %v", n, got, want)
		}
	}
}

func TestEachLoopByHand(t *testing.T) {
	row := []float64{1, -2, 4, -8, 16}
	if got := Violated(row, []int32{0, 0, 1, 1, 2}, 0); got != 2+4+16 {
		t.Errorf("Violated is %v", got)
	}
	ones := []float64{1, 1, 1, 1, 1}
	if plain, first, second := Moments(row, []int32{4, 0, 0, 1, 3}, row, ones); plain != 8 || first != 16-2+4+16-128 || second != 256+1+1+4+64 {
		t.Errorf("Moments are %v, %v and %v", plain, first, second)
	}
	from, to := make([]float64, 5), slices.Clone(ones)
	if Transfer(from, to, row, ones, 2); !slices.Equal(from, []float64{-3, 6, -12, 24, -48}) || !slices.Equal(to, []float64{4, -5, 13, -23, 49}) {
		t.Errorf("Transfer left %v and %v", from, to)
	}
}
