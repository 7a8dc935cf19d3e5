package branchcut

import (
	"slices"

	"github.com/localcc/localcc/internal/base/simplex"
)

// basis is where the LP stood when a node was made: the statuses of
// the columns and of the permanent rows, and which other rows were tight.
type basis struct {
	columns, permanent []simplex.Status
	tight              []*row
}

// bytes estimates the memory of an open node, with a share of the rows that only open nodes hold.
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

// restore goes back to a basis, and to just its tight cuts. Tangents that have been
// removed since are not put back, and CLP mends the basis for them.
func (r *relaxation) restore(b *basis) {
	tight := make(map[*row]bool, len(b.tight))
	for _, cut := range b.tight {
		tight[cut] = true
	}
	r.remove(func(cut *row) bool { return cut.isCut() && !tight[cut] })
	for _, cut := range b.tight {
		if cut.isCut() && !r.present[cut.key] {
			r.add(cut)
		}
	}
	statuses := slices.Clip(b.permanent)
	for _, cut := range r.rows {
		status := simplex.Basic
		if tight[cut] {
			status = simplex.AtLower
		}
		statuses = append(statuses, status)
	}
	r.lp.SetBasis(b.columns, statuses)
}
