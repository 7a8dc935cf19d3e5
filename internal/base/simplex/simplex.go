// Package simplex is a CLP model that can grow, start from a point, be
// interrupted and be closed. lanl/clp creates the model and reads its solution;
// a C++ shim on the same ClpSimplex does the rest, and catches CLP's exceptions.
package simplex

// #cgo pkg-config: clp
// #include <stdlib.h>
// #include "shim.h"
import "C"

import (
	"context"
	"math"
	"reflect"
	"runtime"
	"sync/atomic"
	"unsafe"

	"github.com/lanl/clp"

	"github.com/localcc/localcc/internal/base/fault"
)

// Infinity is CLP's value for an absent bound.
const Infinity = math.MaxFloat64

// MaxCoefficient is where callers cap their weights, as CLP cannot tell a wider range apart.
// Lowering a weight keeps a bound valid, and values are recounted with the true ones.
const MaxCoefficient = 1e9

const (
	// largest is the most that CLP is given. It aborts the process if it meets NaN or a number past 1e25.
	largest = 1e15
	// smallest is the least coefficient that CLP is given. It would drop smaller ones itself, with a warning.
	smallest = 1e-13
	// tolerance is for primal and dual feasibility, two digits below CLP's default.
	tolerance = 1e-9
)

// Model minimises a linear cost subject to rows of the form a.x >= lower.
type Model struct {
	simplex *clp.Simplex
	raw     unsafe.Pointer // the ClpSimplex within simplex
	stop    *int32         // set to interrupt a solve; it is in C memory, as CLP keeps the pointer
	err     error          // once set, CLP is given no more data, and Solve returns it

	lower, upper, cost []float64 // by column
	rowLower           []float64
	// newColumns and newRows have not yet been handed to CLP.
	newColumns, newRows vectors
}

// vectors are sparse rows or columns.
type vectors struct {
	ends, indices []int32
	values        []float64
}

func (v *vectors) add(index int32, value float64) {
	if math.Abs(value) >= smallest {
		v.indices = append(v.indices, index)
		v.values = append(v.values, value)
	}
}

// take empties v, and returns its contents in CLP's form.
// The padding gives CLP an address even if there are no entries.
func (v *vectors) take() (starts, indices *C.int, values *C.double) {
	starts = ints(append([]int32{0}, v.ends...))
	indices = ints(append(v.indices, 0))
	values = doubles(append(v.values, 0))
	*v = vectors{}
	return starts, indices, values
}

// New returns an empty model, which must be closed.
func New() *Model {
	s := clp.NewSimplex()
	runtime.SetFinalizer(s, nil) // it could free the model during a solve; Close does it instead
	s.SetPrimalTolerance(tolerance)
	m := &Model{
		simplex: s,
		raw:     reflect.ValueOf(s).Elem().FieldByName("model").UnsafePointer(),
		stop:    (*int32)(C.malloc(4)),
	}
	*m.stop = 0
	m.check(C.shim_watch(m.raw, (*C.int)(m.stop)))
	return m
}

// Close frees the model.
func (m *Model) Close() {
	C.shim_free(m.raw)
	C.free(unsafe.Pointer(m.stop))
}

// AddColumn adds a variable and returns its index.
func (m *Model) AddColumn(lower, upper, cost float64) int32 {
	m.lower = append(m.lower, 0)
	m.upper = append(m.upper, 0)
	m.cost = append(m.cost, m.safe(cost))
	m.newColumns.ends = append(m.newColumns.ends, int32(len(m.newColumns.indices)))
	column := int32(len(m.cost) - 1)
	m.SetBounds(column, lower, upper)
	return column
}

// SetBounds changes a variable's bounds.
func (m *Model) SetBounds(column int32, lower, upper float64) {
	if lower != -Infinity {
		lower = m.safe(lower)
	}
	if upper != Infinity {
		upper = m.safe(upper)
	}
	m.lower[column], m.upper[column] = lower, upper
}

// Entry puts the newest column into a row that has been flushed.
func (m *Model) Entry(row int32, value float64) {
	m.newColumns.add(row, m.safe(value))
	m.newColumns.ends[len(m.newColumns.ends)-1] = int32(len(m.newColumns.indices))
}

// Term adds a coefficient to the row being written. A column appears once in a row.
func (m *Model) Term(column int32, value float64) { m.newRows.add(column, m.safe(value)) }

// AtLeast ends the row being written, and returns its index.
func (m *Model) AtLeast(lower float64) int {
	m.rowLower = append(m.rowLower, m.safe(lower))
	m.newRows.ends = append(m.newRows.ends, int32(len(m.newRows.indices)))
	return len(m.rowLower) - 1
}

// Size returns the numbers of rows and columns.
func (m *Model) Size() (rows, columns int) { return len(m.rowLower), len(m.cost) }

// safe returns x if CLP can take it. Otherwise it records an error and returns 0.
func (m *Model) safe(x float64) float64 {
	if math.Abs(x) <= largest {
		return x
	}
	m.err = fault.Invalid("the LP would hold the number %g, which CLP cannot work with; "+
		"narrow the range of the weights", x)
	return 0
}

// check records an error if a call of the shim caught an exception.
func (m *Model) check(status C.int) {
	if status == C.SHIM_EXCEPTION {
		m.err = fault.New(fault.ErrInternal, "CLP threw an exception; it may be out of memory")
	}
}

// Solution is where a solve ended.
type Solution struct {
	// Optimal is false if CLP was stopped, ran out of iterations or gave up.
	Optimal bool
	// CutOff is set if CLP found no solution below the cutoff.
	CutOff     bool
	Iterations int
	Primal     []float64 // by column
	Dual       []float64 // by row
}

// Solve runs the primal simplex from start, or with a nil start the dual simplex
// from the last basis. It returns within milliseconds of the end of ctx.
func (m *Model) Solve(ctx context.Context, start []float64, maxIterations int) (Solution, error) {
	for i, x := range start {
		start[i] = m.safe(x)
	}
	m.Flush()
	if m.err != nil {
		return Solution{}, m.err
	}
	*m.stop = 0 // an earlier context may have set it
	flagged := make(chan struct{})
	unwatch := context.AfterFunc(ctx, func() {
		atomic.StoreInt32(m.stop, 1)
		close(flagged)
	})
	var iterations C.int
	status := C.shim_solve(m.raw, doubles(start), C.int(min(maxIterations, math.MaxInt32)), &iterations)
	m.check(status)
	prevented := unwatch()
	if !prevented {
		<-flagged // Close must not free the flag under the writer
	}
	if m.err != nil {
		return Solution{}, m.err
	}
	return Solution{
		Optimal:    clp.SimplexStatus(status) == clp.Optimal,
		CutOff:     clp.SimplexStatus(status) == clp.Infeasible,
		Iterations: int(iterations),
		Primal:     m.simplex.PrimalColumnSolution(),
		Dual:       m.simplex.DualRowSolution(),
	}, nil
}

// Flush hands CLP the new columns, then the new rows.
func (m *Model) Flush() {
	if n := len(m.newColumns.ends); n > 0 && m.err == nil {
		at := len(m.cost) - n
		starts, rows, values := m.newColumns.take()
		lower, upper, cost := doubles(m.lower[at:]), doubles(m.upper[at:]), doubles(m.cost[at:])
		m.check(C.shim_add_columns(m.raw, C.int(n), lower, upper, cost, starts, rows, values))
	}
	if n := len(m.newRows.ends); n > 0 && m.err == nil {
		starts, columns, values := m.newRows.take()
		m.check(C.shim_add_rows(m.raw, C.int(n), doubles(m.rowLower[len(m.rowLower)-n:]), starts, columns, values))
	}
	if m.err == nil {
		m.check(C.shim_set_bounds(m.raw, doubles(m.lower), doubles(m.upper)))
	}
}

func doubles(values []float64) *C.double { return (*C.double)(unsafe.SliceData(values)) }
func ints(values []int32) *C.int         { return (*C.int)(unsafe.SliceData(values)) }
