package branchcut

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/base/simplex"
	"github.com/localcc/localcc/internal/bound/cuts"
	"github.com/localcc/localcc/lpform"
	"github.com/localcc/localcc/objective"
)

// relaxation is a node's LP in CLP. A variable has a column once a row holds it, and the column
// is the extent to which its pair is violated. The rows are those of the objective, then one for
// each cap, and then cuts and tangents, which come and go.
//
// One expensive column, the elastic one, can make up for any row, so the LP always has a solution. A node without
// a clustering is then pruned by its multipliers as any other is, and needs no proof of another kind.
type relaxation struct {
	m  *cuts.Model
	o  *objective.Objective
	lp *simplex.Model
	// epigraph is nil for a total, whose costs are on the columns.
	epigraph *lpform.Epigraph
	// scale is the LP's unit for weighted errors, and capUnit its unit for the errors in the rows of the caps.
	scale, capUnit float64

	elastic   int32
	columnOf  []int32 // by variable; -1 without a column
	variables []int32 // those with a column

	capRows   []int32         // by vertex; -1 without a cap
	permanent int             // the number of rows that are never removed
	rows      []*row          // those after the permanent ones
	present   map[uint64]bool // the keys of the cuts among rows
	entries   int             // the literals of those cuts
}

// row is a cut, or a tangent if it has no literals.
type row struct {
	cuts.Row
	key uint64
	// idle counts the rounds since the row was last tight.
	idle int
}

func newCut(r cuts.Row) *row { return &row{Row: r, key: r.Key()} }

func (r *row) isCut() bool { return r.Literals != nil }

func newRelaxation(m *cuts.Model) *relaxation {
	p := m.Problem
	unweighted := &objective.Objective{Weights: slices.Repeat([]float64{1}, p.N())}
	return &relaxation{
		m:       m,
		o:       p.Objective,
		lp:      simplex.NewForBranching(),
		scale:   lpform.TypicalWeight(p.Graph, p.Objective),
		capUnit: lpform.TypicalWeight(p.Graph, unweighted),
		present: map[uint64]bool{},
	}
}

// load writes the permanent rows, and the tangents at an error vector.
func (r *relaxation) load(errs []float64) {
	const widestRange = 1e6  // between the errors and their unit, so that CLP can tell the value from its bound
	const elasticCost = 1000 // times the sum of the errors, which is about what the multipliers add up to
	r.scale = max(r.scale, floats.Dot(r.o.Weights, errs)/widestRange)
	r.capUnit = max(r.capUnit, floats.Sum(errs)/widestRange)
	if r.o.Kind != objective.Total {
		r.epigraph = lpform.NewEpigraph(r.lp, r.o.Spec, r.scale, r.scaled(r.m.Forced))
	}
	cost := min(simplex.MaxCoefficient, elasticCost*(1+floats.Sum(r.scaled(errs))))
	r.elastic = r.lp.AddColumn(0, simplex.Infinity, cost)
	r.capRows = slices.Repeat([]int32{-1}, len(errs))
	for v, limit := range r.o.Caps {
		if room := (limit - r.m.Forced[v]) / r.capUnit; math.Abs(room) < simplex.MaxCoefficient {
			r.lp.Term(r.elastic, 1)
			r.capRows[v] = int32(r.lp.AtLeast(-room))
		}
	}
	r.lp.Flush()
	r.permanent, _ = r.lp.Size()
	r.addTangents(errs, nil, 0)
}

// scaled returns errors as the epigraph takes them.
func (r *relaxation) scaled(errs []float64) []float64 {
	scaled := make([]float64, len(errs))
	for v, e := range errs {
		scaled[v] = min(simplex.MaxCoefficient, e*r.o.Weights[v]/r.scale)
	}
	return scaled
}

// column returns the column of a variable, and adds one if there is none.
func (r *relaxation) column(e int32) int32 {
	for len(r.columnOf) < len(r.m.Pairs) {
		r.columnOf = append(r.columnOf, -1)
	}
	if r.columnOf[e] >= 0 {
		return r.columnOf[e]
	}
	pair := r.m.Pairs[e]
	errorAt := func(v int32) float64 {
		return min(simplex.MaxCoefficient, math.Abs(pair.Weight)*r.o.Weights[v]/r.scale)
	}
	cost := 0.0
	if r.epigraph == nil {
		cost = errorAt(pair.U) + errorAt(pair.V)
	}
	r.columnOf[e] = r.lp.AddColumn(0, 1, cost)
	r.variables = append(r.variables, e)
	for _, v := range [2]int32{pair.U, pair.V} {
		if r.epigraph != nil {
			r.lp.Entry(v, -errorAt(v))
		}
		if r.capRows[v] >= 0 {
			r.lp.Entry(r.capRows[v], -min(simplex.MaxCoefficient, math.Abs(pair.Weight)/r.capUnit))
		}
	}
	return r.columnOf[e]
}

// add writes a cut to the LP. A literal that says that its pair is violated
// is the pair's column, and any other is 1 less that column.
func (r *relaxation) add(cut *row) {
	least := float64(cut.Least)
	for _, l := range cut.Literals {
		saysViolated := (l.Sign() < 0) == (r.m.Pairs[l.Variable()].Weight > 0)
		if saysViolated {
			r.lp.Term(r.column(l.Variable()), 1)
		} else {
			r.lp.Term(r.column(l.Variable()), -1)
			least--
		}
	}
	r.lp.Term(r.elastic, 1)
	r.lp.AtLeast(least)
	r.rows = append(r.rows, cut)
	r.present[cut.key] = true
	r.entries += len(cut.Literals)
	cut.idle = 0
}

// addTangents adds the tangents at errs that primal violates, or all if primal is nil, and returns their number.
func (r *relaxation) addTangents(errs, primal []float64, tolerance float64) (count int) {
	if r.epigraph != nil {
		count = r.epigraph.Cut(r.scaled(errs), primal, tolerance)
	}
	for range count {
		r.rows = append(r.rows, new(row))
	}
	return count
}

// remove deletes the unwanted cuts and tangents.
func (r *relaxation) remove(unwanted func(*row) bool) {
	var deleted []int32
	kept := r.rows[:0]
	for i, cut := range r.rows {
		if !unwanted(cut) {
			kept = append(kept, cut)
			continue
		}
		deleted = append(deleted, int32(r.permanent+i))
		r.entries -= len(cut.Literals)
		delete(r.present, cut.key)
	}
	r.rows = kept
	if r.epigraph != nil {
		r.epigraph.Renumber(deleted)
	}
	r.lp.DeleteRows(deleted)
}

// pivotWork estimates the work of one pivot. The fractional variables make a part of the basis whose factors are dense.
func (r *relaxation) pivotWork() int {
	const mostDense = 1200 // past that, the fractional variables fall into separate blocks
	rows, columns := r.lp.Size()
	dense := 0
	for _, e := range r.variables {
		if isFractional(r.m.At(e)) && dense < mostDense {
			dense++
		}
	}
	return 3000 + 4*(r.entries+rows+columns) + dense*dense/3
}

// solve runs the dual simplex method within the states, until it has an optimum or its objective is at the cutoff.
func (r *relaxation) solve(
	ctx context.Context, states []cuts.State, cutoff float64, iterations int,
) (simplex.Solution, error) {
	for _, e := range r.variables {
		lower, upper := 0.0, 1.0
		if states[e] != cuts.Free {
			lower = r.m.Pairs[e].Violation(valueOf(states[e]))
			upper = lower
		}
		r.lp.SetBounds(r.columnOf[e], lower, upper)
	}
	switch r.o.Kind {
	case objective.Total:
		cutoff -= floats.Dot(r.o.Weights, r.m.Forced)
	case objective.Convex: // its objective has a unit of its own
		cutoff = math.Inf(1)
	default:
	}
	r.lp.SetCutoff(cutoff / r.scale)
	return r.lp.Solve(ctx, nil, iterations)
}

func valueOf(state cuts.State) float64 {
	if state == cuts.Together {
		return 1
	}
	return 0
}

// readPoint moves the model's point to the solution. A free variable without a column is not violated.
func (r *relaxation) readPoint(solution simplex.Solution, states []cuts.State) {
	for e, pair := range r.m.Pairs {
		r.m.X[e] = pair.Violation(0)
		if states[e] != cuts.Free {
			r.m.X[e] = valueOf(states[e])
		}
	}
	for _, e := range r.variables {
		r.m.X[e] = r.m.Pairs[e].Violation(solution.Primal[r.columnOf[e]])
	}
}

// certify turns CLP's duals, whatever they are, into a tangent and multipliers, and checks what they prove.
func (r *relaxation) certify(dual []float64, states []cuts.State) cuts.Certificate {
	o := r.o
	factor := 1.0 // from the duals to multipliers that go with the tangent
	t := cuts.Tangent{Slopes: slices.Repeat([]float64{1}, r.m.Problem.N())}
	switch o.Kind {
	case objective.Total:
	case objective.Convex:
		t.Offset, factor = r.epigraph.Multipliers(dual, t.Slopes)
		floats.Scale(factor, t.Slopes)
	default:
		r.epigraph.Multipliers(dual, t.Slopes)
		factor = o.Normalize(t.Slopes)
	}
	floats.Mul(t.Slopes, o.Weights)
	factor *= r.scale
	for v, at := range r.capRows {
		if at >= 0 && dual[at] > 0 {
			t.ChargeCap(int32(v), dual[at]*factor/r.capUnit, o.Caps[v])
		}
	}
	rows := make([]cuts.Row, 0, len(r.rows))
	for i, cut := range r.rows {
		cut.Multiplier = dual[r.permanent+i] * factor
		rows = append(rows, cut.Row)
	}
	return r.m.Certify(t, rows, states)
}
