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
	row, from, to, weights := draw(), draw(), draw(), draw()
	labels, members := make([]int32, n), make([]int32, n)
	for i := range n {
		labels[i] = rng.Int32N(3) - 1
		members[i] = rng.Int32N(int32(n))
	}
	plain, first, second := Moments(row, members, from, to)
	Transfer(from, to, row, weights, 0.3)
	return slices.Concat([]float64{plain, first, second, Violated(row, labels, -1), Violated(row, labels, 1)}, from, to)
}

// blockResults is results for the loops that take whole blocks.
func blockResults(n int) []float64 {
	rng := rand.New(rand.NewPCG(uint64(n), 1))
	rows := make([][]float64, 4+n%3)
	labels := make([]int32, Padded(n))
	for i := range rows {
		for at := range labels {
			rows[i] = append(rows[i], rng.NormFloat64())
			labels[at] = rng.Int32N(3)
		}
	}
	rows[0][n/2] = math.Inf(1)
	var found []float64
	for _, i := range Below(nil, make([]uint64, len(labels)/Block), rows[0], rows[1], rows[2], rows[3], 0.3) {
		found = append(found, float64(i))
	}
	Combine(rows[1], rows[1:], slices.Clone(rows[2]))
	Pick(rows[2], rows[3], labels, 1)
	Combine(rows[3], nil, nil)
	return slices.Concat(found, rows[1], rows[2], rows[3])
}

func TestTheVectorFormsRoundAsThePortableOnesDo(t *testing.T) {
	if !accelerated {
		t.Skip("this machine has only the portable forms")
	}
	defer func() { accelerated = true }()
	for n := range 200 {
		accelerated = true
		got := append(results(n), blockResults(n)...)
		accelerated = false
		if want := append(results(n), blockResults(n)...); !slices.Equal(got, want) {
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
	plain, first, second := Moments(row, []int32{4, 0, 0, 1, 3}, row, ones)
	if plain != 8 || first != 16-2+4+16-128 || second != 256+1+1+4+64 {
		t.Errorf("Moments are %v, %v and %v", plain, first, second)
	}
	from, to := make([]float64, 5), slices.Clone(ones)
	Transfer(from, to, row, ones, 2)
	if !slices.Equal(from, []float64{-3, 6, -12, 24, -48}) || !slices.Equal(to, []float64{4, -5, 13, -23, 49}) {
		t.Errorf("Transfer left %v and %v", from, to)
	}
}

func TestEachBlockLoopByHand(t *testing.T) {
	a := []float64{3: 4, 9: 1, Block - 1: 0}
	b := slices.Repeat([]float64{1}, Block)
	labels := []int32{9: 7, Block - 1: 0}
	if got := Below(nil, make([]uint64, 1), b, b, a, a, 2); !slices.Equal(got, []int32{3}) {
		t.Errorf("Below found %v", got)
	}
	Combine(b, [][]float64{a, b}, []float64{2, 3})
	if b[0] != 3 || b[3] != 11 {
		t.Errorf("Combine left %v", b)
	}
	Pick(b, a, labels, 7)
	if b[3] != 11 || b[9] != 1 {
		t.Errorf("Pick left %v", b)
	}
}
