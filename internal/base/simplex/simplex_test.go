package simplex

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/lanl/clp"
)

func TestLanlClpStillKeepsItsModelWhereWeLook(t *testing.T) {
	field, ok := reflect.TypeFor[clp.Simplex]().FieldByName("model")
	if !ok || field.Type.Kind() != reflect.Pointer {
		t.Fatal("clp.Simplex has no pointer field named model")
	}
}

func TestRowsCanBeAddedToASolvedModel(t *testing.T) {
	m := New()
	defer m.Close()
	x, y := m.AddColumn(0, Infinity, 1), m.AddColumn(0, Infinity, 3)
	m.Term(x, 1)
	m.Term(y, 1)
	m.AtLeast(2)
	s, err := m.Solve(t.Context(), []float64{1, 1}, 100)
	if err != nil || !s.Optimal || s.Primal[x] != 2 || s.Dual[0] != 1 {
		t.Fatal(s, err)
	}
	m.Term(y, 2)
	m.AtLeast(1)
	s, err = m.Solve(t.Context(), nil, 100)
	if err != nil || !s.Optimal || math.Abs(s.Primal[x]-1.5) > 1e-9 {
		t.Fatal(s, err)
	}
}

func TestNumbersThatWouldAbortCLPAreRefused(t *testing.T) {
	for _, cost := range []float64{math.NaN(), 1e26, math.Inf(-1)} {
		m := New()
		m.AddColumn(0, 1, cost)
		_, err := m.Solve(t.Context(), nil, 100)
		if err == nil {
			t.Errorf("cost %v was accepted", cost)
		}
		m.Close()
	}
}

func TestCancellationStopsCLP(t *testing.T) {
	const n = 20000
	rng := rand.New(rand.NewPCG(1, 1))
	m := New()
	defer m.Close()
	for range n {
		m.AddColumn(0, 1, 1+rng.Float64())
	}
	for range 3 * n {
		for part := range int32(4) {
			m.Term(part*n/4+rng.Int32N(n/4), 1)
		}
		m.AtLeast(1)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s, err := m.Solve(ctx, nil, math.MaxInt)
	if err != nil || s.Optimal || s.Iterations > n/2 {
		t.Fatal(s.Optimal, s.Iterations, err)
	}
}
