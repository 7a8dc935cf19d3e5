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
// One dear column makes up for any row, so the LP always has a solution. A node without a
// clustering is then cut off by its multipliers as any other is, and needs no proof of another kind.
type relaxation struct {
	*cuts.Model
	lp *simplex.Model
	// epigraph is nil for a total, whose costs are on the columns.
	epigraph *lpform.Epigraph
	// scale is the unit of weighted errors, and unit that of the errors in the rows of the caps.
	scale, unit float64
	elastic     int32
	capRows     []int32 // by vertex; -1 without a cap
	// columnOf is by variable, and -1 without a column. variables lists those with one.
	columnOf, variables []int32
	permanent           int
	rows                []*row // after the permanent ones
	present             map[uint64]bool
	entries             int
}

// row is a cut, or a tangent if it has no literals.
type row struct {
	cuts.Row
	key uint64
	// idle counts the solves since it was last tight.
	idle int
}

func newRelaxation(m *cuts.Model) *relaxation {
	o, n := m.Objective, m.N()
	return &relaxation{
		Model: m, lp: simplex.NewForBranching(), scale: lpform.TypicalWeight(m.Graph, o),
		unit: lpform.TypicalWeight(m.Graph, &objective.Objective{Weights: slices.Repeat([]float64{1}, n)}), present: map[uint64]bool{},
	}
}

// load writes the permanent rows, and the tangents at an error vector.
func (r *relaxation) load(errs []float64) {
	const widestRange = 1e6 // between the errors and their unit, so that CLP can tell the value from its bound
	o := r.Objective
	r.scale, r.unit = max(r.scale, floats.Dot(o.Weights, errs)/widestRange), max(r.unit, floats.Sum(errs)/widestRange)
	if o.Kind != objective.Total {
		r.epigraph = lpform.NewEpigraph(r.lp, o.Spec, r.scale, r.scaled(r.Forced))
	}
	const elasticCost = 1000 // times the sum of the errors, which is about what the multipliers add up to
	r.elastic = r.lp.AddColumn(0, simplex.Infinity, min(simplex.MaxCoefficient, elasticCost*(1+floats.Sum(r.scaled(errs)))))
	r.capRows = slices.Repeat([]int32{-1}, r.N())
	for v, limit := range o.Caps {
		if room := (limit - r.Forced[v]) / r.unit; math.Abs(room) < simplex.MaxCoefficient {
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
		scaled[v] = min(simplex.MaxCoefficient, e*r.Objective.Weights[v]/r.scale)
	}
	return scaled
}

// column returns a variable's, which may be new.
func (r *relaxation) column(e int32) int32 {
	for len(r.columnOf) < len(r.Pairs) {
		r.columnOf = append(r.columnOf, -1)
	}
	if r.columnOf[e] >= 0 {
		return r.columnOf[e]
	}
	pair, cost := r.Pairs[e], 0.0
	at := func(v int32) float64 {
		return min(simplex.MaxCoefficient, math.Abs(pair.Weight)*r.Objective.Weights[v]/r.scale)
	}
	if r.epigraph == nil {
		cost = at(pair.U) + at(pair.V)
	}
	r.columnOf[e], r.variables = r.lp.AddColumn(0, 1, cost), append(r.variables, e)
	for _, v := range [2]int32{pair.U, pair.V} {
		if r.epigraph != nil {
			r.lp.Entry(v, -at(v))
		}
		if r.capRows[v] >= 0 {
			r.lp.Entry(r.capRows[v], -min(simplex.MaxCoefficient, math.Abs(pair.Weight)/r.unit))
		}
	}
	return r.columnOf[e]
}

func (r *relaxation) add(cut *row) {
	least := float64(cut.Least)
	for _, l := range cut.Literals {
		if violates := (l.Sign() < 0) == (r.Pairs[l.Variable()].Weight > 0); violates {
			r.lp.Term(r.column(l.Variable()), 1)
		} else {
			r.lp.Term(r.column(l.Variable()), -1)
			least--
		}
	}
	r.lp.Term(r.elastic, 1)
	r.lp.AtLeast(least)
	r.rows, r.present[cut.key], r.entries, cut.idle = append(r.rows, cut), true, r.entries+len(cut.Literals), 0
}

// addTangents adds those at errs that the solution violates, or all if it is nil, and returns their number.
func (r *relaxation) addTangents(errs, primal []float64, tolerance float64) (count int) {
	if r.epigraph != nil {
		count = r.epigraph.Cut(r.scaled(errs), primal, tolerance)
	}
	for range count {
		r.rows = append(r.rows, new(row))
	}
	return count
}

// remove deletes the rows that pass a test, which gets their place after the permanent ones.
func (r *relaxation) remove(unwanted func(i int, cut *row) bool) {
	var deleted []int32
	kept := r.rows[:0]
	for i, cut := range r.rows {
		if !unwanted(i, cut) {
			kept = append(kept, cut)
			continue
		}
		deleted, r.entries = append(deleted, int32(r.permanent+i)), r.entries-len(cut.Literals)
		delete(r.present, cut.key)
	}
	if r.rows = kept; r.epigraph != nil {
		r.epigraph.Renumber(deleted)
	}
	r.lp.DeleteRows(deleted)
}

// basis is where the LP stood when a node was made: its tight rows, and the statuses of all else.
type basis struct {
	columns, permanent []simplex.Status
	tight              []*row
}

// bytes includes a share of the rows that only open nodes hold.
func (b *basis) bytes() float64 {
	return float64(200 + len(b.columns) + len(b.permanent) + 40*len(b.tight))
}

func (r *relaxation) save() *basis {
	columns, statuses := r.lp.Basis()
	b := &basis{columns: slices.Clone(columns), permanent: slices.Clone(statuses[:r.permanent])}
	for i, cut := range r.rows {
		if statuses[r.permanent+i] != simplex.Basic {
			b.tight = append(b.tight, cut)
		}
	}
	return b
}

// restore goes back to a basis. Tangents that have gone since stay away, and CLP mends the basis for them.
func (r *relaxation) restore(b *basis) {
	tight := make(map[*row]bool, len(b.tight))
	for _, cut := range b.tight {
		tight[cut] = true
	}
	r.remove(func(_ int, cut *row) bool { return cut.Literals != nil && !tight[cut] })
	for _, cut := range b.tight {
		if cut.Literals != nil && !r.present[cut.key] {
			r.add(cut)
		}
	}
	statuses := slices.Clip(b.permanent)
	for _, cut := range r.rows {
		if statuses = append(statuses, simplex.Basic); tight[cut] {
			statuses[len(statuses)-1] = simplex.AtLower
		}
	}
	r.lp.SetBasis(b.columns, statuses)
}

// pivotWork is about that of a pivot. The fractional variables make a part of the basis whose factors are dense.
func (r *relaxation) pivotWork() int {
	const mostDense = 1200 // past that, the fractional variables lie in many places that are apart
	rows, columns := r.lp.Size()
	dense := 0
	for _, e := range r.variables {
		if x := r.At(e); min(x, 1-x) >= integrality && dense < mostDense {
			dense++
		}
	}
	return 3000 + 4*(r.entries+rows+columns) + dense*dense/3
}

// solve runs the dual simplex method within the states, until it has an optimum or its objective is at the cutoff.
func (r *relaxation) solve(ctx context.Context, states []cuts.State, cutoff float64, iterations int) (simplex.Solution, error) {
	for _, e := range r.variables {
		lower, upper := 0.0, 1.0
		if states[e] != cuts.Free {
			lower = r.Pairs[e].Violation(valueOf(states[e]))
			upper = lower
		}
		r.lp.SetBounds(r.columnOf[e], lower, upper)
	}
	switch r.Objective.Kind {
	case objective.Total:
		cutoff -= floats.Dot(r.Objective.Weights, r.Forced)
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

// readPoint moves the model to the solution.
func (r *relaxation) readPoint(solution simplex.Solution, states []cuts.State) {
	for e, pair := range r.Pairs {
		if r.X[e] = pair.Violation(0); states[e] != cuts.Free {
			r.X[e] = valueOf(states[e])
		}
	}
	for _, e := range r.variables {
		r.X[e] = r.Pairs[e].Violation(solution.Primal[r.columnOf[e]])
	}
}

// certify turns CLP's duals, whatever they are, into a tangent and multipliers, and checks what they prove.
func (r *relaxation) certify(dual []float64, states []cuts.State) cuts.Certificate {
	o, factor := r.Objective, 1.0
	t := cuts.Tangent{Slopes: slices.Repeat([]float64{1}, r.N())}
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
			t.ChargeCap(int32(v), dual[at]*factor/r.unit, o.Caps[v])
		}
	}
	rows := make([]cuts.Row, 0, len(r.rows))
	for i, cut := range r.rows {
		cut.Multiplier = dual[r.permanent+i] * factor
		rows = append(rows, cut.Row)
	}
	return r.Certify(t, rows, states)
}
