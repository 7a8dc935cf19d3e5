package lpform

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/base/simplex"
	"github.com/localcc/localcc/objective"
)

// clpBytesPerEntry covers CLP's copies of the matrix and its factorisation.
const clpBytesPerEntry = 400

// finisher is the model in CLP. Its variables are kept in a box around a centre,
// at first the first-order point. The LP is so degenerate that, without the box,
// each vertex that CLP jumps to would violate thousands of rows not yet found.
type finisher struct {
	*solver
	lp       *simplex.Model
	epigraph *Epigraph
	columns  []int32 // by variable
	lpRows   []int   // by row of the model
	centre   []float64
	radius   float64
}

// finish runs CLP from the first-order point, adding rows until none is violated.
func (s *solver) finish(ctx context.Context) error {
	m := s.m
	m.dropRows(TightSlack)
	needed := s.gap() > s.Tol
	// The further the point is from the optimum, the more steps each row costs.
	affordable := float64(m.rows())*math.Sqrt(max(1, s.gap()/FinishGap)) <= FinishRows
	if s.stopped(ctx) || !needed && !affordable || clpBytesPerEntry*float64(len(m.rowVariables)) > s.spare {
		return nil
	}
	budget, target := math.Inf(1), exactGap
	if !needed {
		budget = s.spareFinishWork()
	}
	if s.curved() { // tangents approach the optimum without end
		target = s.reachable(s.Tol)
	}
	f := &finisher{solver: s, radius: FirstRadius}
	defer func() { f.lp.Close() }()
	start := f.load()
	for round := 0; round < CuttingRounds && budget > 0 && !s.stopped(ctx); round++ {
		rows, _ := f.lp.Size()
		allowed := min(budget/float64(rows), math.MaxInt32)
		solution, err := f.lp.Solve(ctx, start, int(allowed)+1)
		if err != nil || !solution.Optimal {
			return err
		}
		budget -= float64((solution.Iterations + 100) * rows)
		before := s.gap()
		added, cuts := f.read(ctx, solution)
		if needed && s.gap() < before || s.gap() <= target {
			s.best.Solver = CLP
		}
		switch start = nil; {
		case s.gap() <= target:
			return nil
		case needed && s.gap() <= s.Tol:
			needed, budget = false, s.spareFinishWork()
		case added+cuts == 0 && f.radius >= 1:
			return nil // only rounding error is left
		case added+cuts == 0:
			f.centre, f.radius = slices.Clone(m.s), RadiusGrowth*f.radius
		}
		f.extend()
	}
	return nil
}

// spareFinishWork is what CLP may spend on a gap that is already within tolerance. Whoever
// asks for a looser one than the default wants the answer soon, so it shrinks in proportion.
func (s *solver) spareFinishWork() float64 { return FinishWork / max(1, s.Tol/FinishGap) }

// load writes the model to CLP and returns the point to start from.
func (f *finisher) load() []float64 {
	m := f.m
	f.lp, f.centre = simplex.New(), slices.Clone(m.s)
	f.epigraph = NewEpigraph(f.lp, m.o.Spec, m.scale, make([]float64, m.g.N()))
	f.extend()
	errs := m.weightedErrors()
	f.epigraph.Cut(errs, nil, 0)
	_, columns := f.lp.Size()
	start := make([]float64, columns)
	for e, column := range f.columns {
		start[column] = m.s[e]
	}
	f.epigraph.start(start, errs)
	return start
}

// extend hands CLP what the model has gained, and sets the box.
func (f *finisher) extend() {
	m := f.m
	for e := len(f.columns); e < len(m.variables); e++ {
		pair := m.variables[e]
		f.columns = append(f.columns, f.epigraph.addPair(pair))
	}
	for r := len(f.lpRows); r < m.rows(); r++ {
		for _, e := range m.row(r) {
			f.lp.Term(f.columns[e], 1)
		}
		f.lpRows = append(f.lpRows, f.lp.AtLeast(1))
	}
	if m.fixed > m.musts { // a cannot-link row may have no solution within a box
		f.radius = 1
	}
	for e, column := range f.columns {
		switch {
		case e < m.fixed:
			f.lp.SetBounds(column, 0, 0)
		case e < m.permanent:
			f.lp.SetBounds(column, max(0, f.centre[e]-f.radius), min(1, f.centre[e]+f.radius))
		}
	}
}

// read takes a bound and a metric from CLP's solution, and returns how many rows
// and tangents it violates.
func (f *finisher) read(ctx context.Context, solution simplex.Solution) (added, cuts int) {
	m := f.m
	for e, column := range f.columns {
		m.s[e] = min(1, max(0, solution.Primal[column]))
	}
	for r, row := range f.lpRows {
		m.y[r] = max(0, solution.Dual[row])
	}
	if offset, factor := f.epigraph.Multipliers(solution.Dual, m.p); m.o.Kind == objective.Convex {
		p := slices.Clone(m.p)
		floats.Scale(factor, p)
		f.raise(offset + m.packing(p, factor))
	} else {
		f.certify()
	}
	const rowTolerance = 1e-9 // CLP's own
	errs := m.weightedErrors()
	level := min(f.level(), m.scale*f.epigraph.o.Threshold(errs))
	added = f.measure(ctx, separation{level * (1 - FirstRadius), rowTolerance})
	// Tangents far finer than the gap would only keep the box from moving on.
	return added, f.epigraph.Cut(errs, solution.Primal, max(rowTolerance, f.gap()/GapDivisor))
}
