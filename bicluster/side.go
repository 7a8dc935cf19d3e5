// Package bicluster holds what is special to bipartite graphs: the side whose
// errors count, the one-sided roundings, and the bipartite pivot.
package bicluster

import (
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/rounding"
)

// Side says whose errors the objective sees.
type Side int

// The sides.
const (
	Rows Side = iota
	Columns
	Both
)

// Span returns the vertices lo..hi-1 whose errors count. That is all of them in
// a graph that is not bipartite.
func (s Side) Span(g *graph.Graph) (lo, hi int) {
	switch {
	case !g.Bipartite() || s == Both:
		return 0, g.N()
	case s == Columns:
		return g.Rows(), g.N()
	default:
		return 0, g.Rows()
	}
}

// Roles returns the paper's V1, the side with the guarantee, and V2, given the
// number of rows. For Both, V1 is the rows.
func (s Side) Roles(rows int) (V1, V2 rounding.Role) {
	V1 = func(v int32) bool { return (int(v) < rows) == (s != Columns) }
	V2 = func(v int32) bool { return !V1(v) }
	return V1, V2
}
