package problem

import (
	"cmp"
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

// Plain reports whether the problem is Contractible, and has neither blocks nor vertex weights. A contraction is.
func (p *Problem) Plain() bool {
	return p.Contractible() && p.Rules == nil && Uniform(p.Objective.Weights)
}

// Contract merges cells that hold whole blocks, in a problem that is Contractible. See graph.Contract for regions.
func (p *Problem) Contract(cells *graph.Partition, regions []int32) Contraction {
	g, forced := p.Graph.Contract(cells, p.Objective.Weights, regions)
	halves := slices.Repeat([]float64{0.5}, g.N()) // each pair is seen from both ends
	coarse := newProblem(g, objective.New(p.Objective.Spec, halves), nil)
	coarse.wholeStep = cmp.Or(p.wholeStep, coarse.step)
	return Contraction{coarse, cells.Of, forced}
}

// Then returns the contraction of c's finer problem that next, a contraction of c, amounts to.
func (c Contraction) Then(next Contraction) Contraction {
	return Contraction{next.Problem, graph.Gather(next.Of, c.Of), c.Offset + next.Offset}
}

// Project gives each cell the cluster of one of its members.
func (c Contraction) Project(finer []int32) []int32 {
	labels := make([]int32, c.N())
	for v, cell := range c.Of {
		labels[cell] = finer[v]
	}
	number := make([]int32, len(finer))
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
