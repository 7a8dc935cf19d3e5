package lpform

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/base/simplex"
	"github.com/localcc/localcc/objective"
)

const (
	// tightSlack is the slack up to which a row without a multiplier goes to CLP.
	tightSlack = 0.01
	// firstRadius is that of the first box, about the error of the first-order point.
	firstRadius = 0.02
	// radiusGrowth widens the box when its optimum violates no row.
	radiusGrowth = 4
	// mostRounds ends cutting planes that make no more headway.
	mostRounds = 5000
)

// When the gap is already within the tolerance, CLP may still close it if that is cheap.
const (
	// optionalWork is what CLP may then spend, in iterations times rows: a few seconds at most.
	optionalWork = 1e8
	// optionalRows is the most rows for which that is likely to be enough.
	optionalRows = 10_000
	// usualGap is the default tolerance, at which those two hold.
	usualGap = 1e-3
)

// finisher is the model in CLP. Its variables are kept in a box around a centre,
// at first the first-order point. The LP is so degenerate that, without the box,
// each corner that CLP jumps to would violate thousands of rows not yet found.
type finisher struct {
	solver   *solver
	m        *model
	lp       *simplex.Model
	epigraph *Epigraph
	columns  []int32 // by variable
	lpRows   []int   // by row of the model
	centre   []float64
	radius   float64
}

// finish runs CLP from the first-order point, if that is needed or cheap.
func (s *solver) finish(ctx context.Context) error {
	const bytesPerEntry = 400 // covers CLP's copies of the matrix and its factorisation
	m := s.m
	m.dropRows(tightSlack)
	if s.stopped(ctx) || bytesPerEntry*float64(len(m.rowVariables)) > s.spareBytes {
		return nil
	}
	// The further the point is from the optimum, the more steps each row costs.
	cheap := float64(m.rows())*math.Sqrt(max(1, s.gap()/usualGap)) <= optionalRows
	if s.gap() <= s.opts.Tol && !cheap {
		return nil
	}
	f := &finisher{solver: s, m: m, lp: simplex.New(), centre: slices.Clone(m.s), radius: firstRadius}
	defer f.lp.Close()
	return f.run(ctx)
}

// run solves the LP and adds the violated rows in turn, until the gap is closed or the optional work is spent.
func (f *finisher) run(ctx context.Context) error {
	const solveWork = 100 // of starting a solve, in iterations
	s := f.solver
	closedGap := exactGap
	if s.curved() { // tangents approach the optimum without end
		closedGap = s.reachableGap()
	}
	// Whoever asks for a looser tolerance than the default wants the answer soon, so the work shrinks in proportion.
	workLeft := optionalWork / max(1, s.opts.Tol/usualGap)
	start := f.load()
	for round := 0; round < mostRounds && workLeft > 0 && !s.stopped(ctx); round++ {
		before := s.gap()
		optional := before <= s.opts.Tol
		rows, _ := f.lp.Size()
		iterations := float64(math.MaxInt32)
		if optional {
			iterations = min(iterations, workLeft/float64(rows))
		}
		solution, err := f.lp.Solve(ctx, start, int(iterations)+1)
		if err != nil || !solution.Optimal {
			return err
		}
		start = nil
		if optional {
			workLeft -= float64((solution.Iterations + solveWork) * rows)
		}
		f.read(solution)
		added := f.separate(ctx, solution)
		if !optional && s.gap() < before || s.gap() <= closedGap {
			s.best.Solver = CLP
		}
		switch {
		case s.gap() <= closedGap:
			return nil
		case !optional && s.gap() <= s.opts.Tol: // the optional work starts in the same box
		case added == 0 && f.radius >= 1:
			return nil // only rounding error is left
		case added == 0:
			f.centre = slices.Clone(f.m.s)
			f.radius *= radiusGrowth
		}
		f.extend()
	}
	return nil
}

// load writes the model to CLP and returns the point to start from.
func (f *finisher) load() []float64 {
	m := f.m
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
		f.columns = append(f.columns, f.epigraph.addPair(m.variables[e]))
	}
	for r := len(f.lpRows); r < m.rows(); r++ {
		for _, e := range m.row(r) {
			f.lp.Term(f.columns[e], 1)
		}
		f.lpRows = append(f.lpRows, f.lp.AtLeast(1))
	}
	if m.hasForbidden() { // the row of a pair that must be apart may have no solution within a box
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

// read moves the model to CLP's solution, and offers the bound of its multipliers.
func (f *finisher) read(solution simplex.Solution) {
	m := f.m
	for e, column := range f.columns {
		m.s[e] = min(1, max(0, solution.Primal[column]))
	}
	for r, row := range f.lpRows {
		m.y[r] = max(0, solution.Dual[row])
	}
	offset, factor := f.epigraph.Multipliers(solution.Dual, m.p)
	if m.o.Kind == objective.Convex {
		p := slices.Clone(m.p)
		floats.Scale(factor, p)
		f.solver.offerBound(offset + m.dualBound(p, factor))
	} else {
		f.solver.certify()
	}
}

// separate offers the metric of the point, and adds the rows and tangents
// that the solution violates. It returns their number.
func (f *finisher) separate(ctx context.Context, solution simplex.Solution) int {
	const rowTolerance = 1e-9 // CLP's own
	s := f.solver
	errs := f.m.weightedErrors()
	level := min(s.level(), f.m.scale*f.epigraph.o.Threshold(errs))
	rows := s.measure(ctx, separation{level: level * (1 - firstRadius), violation: rowTolerance})
	// Tangents far finer than the gap would only keep the box from moving on.
	tangents := f.epigraph.Cut(errs, solution.Primal, max(rowTolerance, s.gap()/gapDivisor))
	return rows + tangents
}
