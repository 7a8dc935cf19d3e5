// Package community states modularity as a clustering problem.
//
// With the weight A(u,v) - resolution * d(u) d(v) / 2m on every pair, the total error
// is a constant less m times the modularity (Newman, 2006). So a lower bound on the
// total is a ceiling on modularity. On two sides it is Barber's, with m in place of 2m.
package community

import (
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/fault"
)

// Model is a network at one resolution.
type Model struct {
	// Graph has the signed weights.
	Graph      *graph.Graph
	Resolution float64
	// edges is m, the weight of all edges.
	edges float64
	// flawless is m times the modularity that a clustering without errors would have.
	flawless float64
}

// New returns the model of a network, whose listed pairs are its edges.
func New(network *graph.Graph, resolution float64) (*Model, error) {
	if valid := resolution > 0 && resolution <= math.MaxFloat64; !valid {
		return nil, fault.Invalid("resolution must be a positive number, got %v", resolution)
	}
	if err := checkSigns(network); err != nil {
		return nil, err
	}
	m := &Model{Resolution: resolution}
	degrees := make([]float64, network.N())
	for v := range int32(network.N()) {
		degrees[v] = network.Positive(v)
		m.edges += degrees[v] / 2
	}
	missing := 0.0
	if m.edges > 0 {
		missing = resolution / m.edges
		if !network.Bipartite() {
			missing /= 2
		}
	}
	var err error
	m.Graph, err = network.Repelled(missing, degrees)
	if err != nil {
		return nil, err
	}
	for v, degree := range degrees {
		m.flawless += m.Graph.Positive(int32(v)) / 2
		if !network.Bipartite() {
			m.flawless -= missing * degree * degree / 2 // a vertex is always with itself
		}
	}
	return m, nil
}

func checkSigns(network *graph.Graph) error {
	isNegative := func(w float64) bool { return w < 0 }
	for v := range int32(network.N()) {
		if network.Negative(v) == 0 {
			continue
		}
		neighbors, weights := network.Neighbors(v)
		if i := slices.IndexFunc(weights, isNegative); i >= 0 {
			return fault.Invalid("the edge (%v, %v) weighs %v, but modularity needs weights >= 0; "+
				"cluster takes a signed graph", fault.Vertex(v), fault.Vertex(neighbors[i]), weights[i])
		}
	}
	return nil
}

// Modularity is that of a clustering with this total error, or 0 if there are no edges.
func (m *Model) Modularity(total float64) float64 {
	if m.edges == 0 {
		return 0
	}
	return (m.flawless - total) / m.edges
}
