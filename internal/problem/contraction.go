package problem

import (
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/objective"
)

// Contraction is a total whose vertices are cells of a finer problem's vertices. A clustering of it
// has, in the finer problem, its own value plus Offset.
type Contraction struct {
	*Problem
	// Of is the cell of each vertex of the finer problem.
	Of     []int32
	Offset float64
}

// ContractionWork is the work of one contraction, for each unit of Size.
const ContractionWork = 30

// Contractible reports whether the problem stays one of its kind when vertices are merged. It has to be a
// total without caps, its only rules must be blocks, and the cost of an unlisted pair must be a product of one
// number for each vertex.
func (p *Problem) Contractible() bool {
	g, o := p.Graph, p.Objective
	if o.Kind != objective.Total || o.Caps != nil {
		return false
	}
	if len(p.Rules.Quotas()) > 0 || !p.Hereditary() || !p.Decomposable() {
		return false
	}
	return g.Missing() == 0 || !g.Bipartite() && Uniform(o.Weights)
}

// Plain reports whether the problem is Contractible, has no blocks, and weighs all vertices alike.
// Every contraction is Plain.
func (p *Problem) Plain() bool {
	return p.Contractible() && p.Rules == nil && Uniform(p.Objective.Weights)
}

// Contract merges each cell into one vertex. The problem must be Contractible, and the cells must hold whole
// blocks. See graph.Contract for regions.
func (p *Problem) Contract(cells *graph.Partition, regions []int32) Contraction {
	g, forced := p.Graph.Contract(cells, p.Objective.Weights, regions)
	halves := slices.Repeat([]float64{0.5}, g.N()) // each pair is seen from both ends
	coarse := p.derive(g, objective.New(p.Objective.Spec, halves), nil)
	return Contraction{Problem: coarse, Of: cells.Of, Offset: forced}
}

// Then composes c with next, which is a contraction of c, into one contraction of c's finer problem.
func (c Contraction) Then(next Contraction) Contraction {
	return Contraction{Problem: next.Problem, Of: graph.Gather(next.Of, c.Of), Offset: c.Offset + next.Offset}
}

// Project gives each cell the cluster of one of its members.
func (c Contraction) Project(finer []int32) []int32 {
	labels := make([]int32, c.N())
	for v, cell := range c.Of {
		labels[cell] = finer[v]
	}
	// The finer labels may be too large for the contraction, so each cluster takes the number of its first cell.
	number := make([]int32, len(finer)) // that number plus 1, or 0
	for cell, cluster := range labels {
		if number[cluster] == 0 {
			number[cluster] = int32(cell + 1)
		}
		labels[cell] = number[cluster] - 1
	}
	return labels
}

// Lift gives each vertex the cluster of its cell.
func (c Contraction) Lift(labels []int32) []int32 { return graph.Gather(labels, c.Of) }
