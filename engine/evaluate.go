package engine

import (
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/fault"
)

var errNilGraph = fault.Invalid("the graph is nil")

func checkLabels(g *graph.Graph, labels []int32) error {
	if g == nil {
		return errNilGraph
	}
	if len(labels) != g.N() {
		return fault.Invalid("got %d labels, but the graph has %d vertices", len(labels), g.N())
	}
	return nil
}

// Errors returns the error vector of a clustering with labels of any values.
func Errors(g *graph.Graph, labels []int32) (errs []float64, err error) {
	defer fault.Recover(&err)
	if err := checkLabels(g, labels); err != nil {
		return nil, err
	}
	return g.Errors(graph.Compact(labels)), nil
}

// Explain returns the vertices whose pair with v is violated, and the signed weights of those pairs.
func Explain(g *graph.Graph, labels []int32, v int) (others []int32, weights []float64, err error) {
	defer fault.Recover(&err)
	if g == nil {
		return nil, nil, errNilGraph
	}
	if len(labels) != g.N() || v < 0 || v >= g.N() {
		err = fault.Invalid("got vertex %d and %d labels, but the graph has %d vertices", v, len(labels), g.N())
		return nil, nil, err
	}
	others, weights = g.Violations(labels, int32(v))
	return others, weights, nil
}
