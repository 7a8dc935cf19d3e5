package simplex

// #include "shim.h"
import "C"

import (
	"math"
	"slices"
	"unsafe"
)

// NewForBranching is New for a model that is solved again and again after small changes.
func NewForBranching() *Model {
	m := New()
	m.check(C.shim_tune_for_branching(m.raw))
	return m
}

// Status is that of a column or a row in a basis.
type Status uint8

// A new row starts as Basic, and a new column as AtLower. The numbers are CLP's.
const (
	Basic   Status = 1
	AtLower Status = 3
)

// Basis returns the statuses of the columns and of the rows, after a solve.
func (m *Model) Basis() (columns, rows []Status) {
	statuses := make([]Status, len(m.cost)+len(m.rowLower))
	m.Flush()
	if m.err == nil {
		m.check(C.shim_get_basis(m.raw, (*C.uchar)(unsafe.SliceData(statuses))))
	}
	return statuses[:len(m.cost):len(m.cost)], statuses[len(m.cost):]
}

// SetBasis gives the next solve its start. Columns that it does not cover are at their lower bounds.
func (m *Model) SetBasis(columns, rows []Status) {
	statuses := slices.Concat(columns, slices.Repeat([]Status{AtLower}, len(m.cost)-len(columns)), rows)
	m.Flush()
	if m.err == nil {
		m.check(C.shim_set_basis(m.raw, (*C.uchar)(unsafe.SliceData(statuses))))
	}
}

// DeleteRows removes rows, which ascend. The others keep their order.
func (m *Model) DeleteRows(rows []int32) {
	m.Flush()
	if m.err != nil || len(rows) == 0 {
		return
	}
	m.check(C.shim_delete_rows(m.raw, C.int(len(rows)), ints(rows)))
	kept := m.rowLower[:0]
	for r, lower := range m.rowLower {
		if len(rows) > 0 && int(rows[0]) == r {
			rows = rows[1:]
		} else {
			kept = append(kept, lower)
		}
	}
	m.rowLower = kept
}

// SetCutoff lets the dual simplex method stop once its objective is above a value, which may be Infinity.
func (m *Model) SetCutoff(value float64) {
	if within := math.Abs(value) <= largest; !within {
		value = Infinity
	}
	m.check(C.shim_set_cutoff(m.raw, C.double(value)))
}
