package cuts

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/objective"
)

var families = map[string]func(s *Separator, v int32){
	"cycles":       func(s *Separator, v int32) { s.Cycles(v, Reach{Pairs: math.MaxInt}) },
	"stars":        func(s *Separator, v int32) { s.Stars(v, 3) },
	"2-partitions": (*Separator).Partitions,
	"quotas":       (*Separator).Quotas,
}

// drawModel returns a model at a random point, with variables for some pairs that are not positive.
func drawModel(rng *rand.Rand, values ...float64) (brute.Instance, *Model) {
	in := brute.Constrained(rng, brute.Any(rng, 3+rng.IntN(5)), objective.Spec{Kind: objective.Total})
	m := NewModel(in.Problem())
	n := int32(in.Graph.N())
	m.complete = m.complete && rng.IntN(3) > 0
	for range rng.IntN(5) {
		u := rng.Int32N(n)
		m.variable(u, (u+1+rng.Int32N(n-1))%n)
	}
	for e, state := range m.Decided {
		if state == Free {
			m.X[e] = brute.Pick(rng, values...)
		}
	}
	return in, m
}

// rowHolds reports whether a row has no literal twice, and holds in every clustering.
func rowHolds(in brute.Instance, m *Model, row Row) bool {
	var apart, together []graph.Pair
	for _, l := range row.Literals {
		pair := m.Pairs[l.Variable()]
		if l.Sign() < 0 {
			apart = append(apart, graph.Pair{pair.U, pair.V})
		} else {
			together = append(together, graph.Pair{pair.U, pair.V})
		}
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(row.Literals)))
	return len(distinct) == len(row.Literals) && in.Holds(apart, together, int(row.Least))
}

func TestEachFamilyHoldsInEveryClusteringAndIsViolated(t *testing.T) {
	for name, separate := range families {
		found, count := 0, brute.Count(500)
		for seed, rng := range brute.Seeded(count) {
			in, m := drawModel(rng, 0, 0.5, 0.5, 0.7, 1)
			s := NewSeparator(m, 0, 0.01, func(c *Conflict, violation float64) {
				found++
				if !in.Holds(c.Apart, c.Together, c.Least) {
					t.Fatalf("%s, seed %d: %+v does not hold", name, seed, c)
				}
				row := m.Row(c, nil)
				sameViolation := m.Problem.Rules != nil || math.Abs(m.Violation(&row)-violation) <= 1e-9
				if !rowHolds(in, m, row) || !sameViolation {
					t.Fatalf("%s, seed %d: %+v is not the row of %+v", name, seed, row, c)
				}
			})
			s.Load(brute.Plenty())
			for v := range int32(m.Problem.N()) {
				separate(s, v)
			}
		}
		if found < count/10 {
			t.Errorf("%s found only %d rows", name, found)
		}
	}
}

func TestAnIntegralPointWithoutCutsIsAClusteringWithItsErrors(t *testing.T) {
	clusterings := 0
	for seed, rng := range brute.Seeded(brute.Count(3000)) {
		in, m := drawModel(rng, 0, 0, 1)
		violated := false
		s := NewSeparator(m, 0, 0.01, func(*Conflict, float64) { violated = true })
		s.Load(brute.Plenty())
		for v := range int32(m.Problem.N()) {
			families["cycles"](s, v)
			s.Quotas(v)
		}
		if violated {
			continue
		}
		clusterings++
		labels := m.Round()
		if !floats.EqualApprox(m.Errors(), brute.Errors(in.Graph, labels), 1e-9) || !in.Allows(labels) {
			t.Fatalf("seed %d: no row is violated, but the point is no clustering", seed)
		}
	}
	if clusterings < brute.Count(3000)/20 {
		t.Errorf("only %d points were clusterings", clusterings)
	}
}

func TestACertificateHoldsForAnyMultipliersAndDecisions(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(1000)) {
		in, m := drawModel(rng, 0, 0.5, 0.7, 1)
		var rows []Row
		s := NewSeparator(m, 0, 0.01, func(c *Conflict, _ float64) {
			rows = append(rows, m.Row(c, nil))
			rows[len(rows)-1].Multiplier = brute.Pick(rng, -1, 0, 0, 0.3, rng.ExpFloat64())
		})
		s.Load(brute.Plenty())
		families["cycles"](s, 0)
		s.Stars(1, 2)
		s.Quotas(2)
		states := slices.Clone(m.Decided)
		for e := range states {
			if states[e] == Free && rng.IntN(8) == 0 {
				states[e] = brute.Pick(rng, Apart, Together)
			}
		}
		c := m.Certify(Tangent{Slopes: in.Objective.Weights}, rows, states)
		for labels := range in.Clusterings {
			agrees := true
			bound := c.Bound
			for e, pair := range m.Pairs {
				together := labels[pair.U] == labels[pair.V]
				if states[e] != Free {
					agrees = agrees && together == (states[e] == Together)
				} else if together == (c.Reduced[e] > 0) {
					bound = max(bound, c.Flipped(int32(e)))
				}
			}
			if agrees && !brute.AtMost(bound, in.Value(labels)) {
				t.Fatalf("seed %d: %v has the value %v, below the bound %v", seed, labels, in.Value(labels), bound)
			}
		}
	}
}

func TestMultipliersThatOverflowProveOnlyTheLeastValue(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(200)) {
		in, m := drawModel(rng, 0, 1)
		c := m.Certify(Tangent{Slopes: in.Objective.Weights}, []Row{{Least: 2, Multiplier: math.MaxFloat64}}, m.Decided)
		if c.Bound != 0 || slices.ContainsFunc(c.Reduced, func(cost float64) bool { return cost != 0 }) {
			t.Fatalf("seed %d: got %+v", seed, c)
		}
	}
}

func TestTheAscentIsBelowTheOptimumAndClose(t *testing.T) {
	var shares [objective.Convex + 1][]float64
	for seed, rng := range brute.Seeded(brute.Count(1000)) {
		g := brute.Any(rng, 2+rng.IntN(7))
		spec := brute.Spec(rng)
		wide := seed%5 == 0 && spec.Kind != objective.Convex
		if wide {
			g = brute.Wide(rng, g.N())
		}
		in := brute.Constrained(rng, g, spec)
		if in.Objective.Kind == objective.Minimax {
			continue
		}
		p, optimum := in.Problem(), in.Optimum()
		multipliers, offset := p.Objective.Tangent(g.Errors(p.Finest()))
		a := NewAscent(NewModel(p), multipliers, offset, 0, 1e9)
		for range 5 {
			a.Advance(effort.New(t.Context(), rng.Int64N(4e5)))
			a.Settle(brute.Plenty())
			if !brute.AtMost(a.Bound, optimum) {
				t.Fatalf("seed %d: the bound %v is above the optimum %v", seed, a.Bound, optimum)
			}
		}
		if optimum > 0 && !wide {
			shares[p.Objective.Kind] = append(shares[p.Objective.Kind], a.Bound/optimum)
		}
	}
	wanted := map[objective.Kind]float64{objective.Total: 0.97, objective.Norm: 0.8, objective.TopK: 0.8}
	for kind, least := range wanted {
		if mean := floats.Sum(shares[kind]) / float64(len(shares[kind])); mean < least {
			t.Errorf("the bounds of kind %d reach only %v of the optima", kind, mean)
		}
	}
}

func TestKthAndNextAgainstSorting(t *testing.T) {
	for seed, rng := range brute.Seeded(2000) {
		values := make([]float64, 1+rng.IntN(12))
		for i := range values {
			values[i] = float64(rng.IntN(6))
		}
		k := 1 + rng.IntN(len(values))
		sorted := append(slices.Sorted(slices.Values(values)), math.Inf(1))
		kth, next := kthAndNext(values, k)
		if kth != sorted[k-1] || next != sorted[k] {
			t.Fatalf("seed %d: got %v and %v for %d of %v", seed, kth, next, k, sorted)
		}
	}
}
