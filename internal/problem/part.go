package problem

import (
	"github.com/localcc/localcc/graph"
)

// Part is a problem on some vertices of a larger one, the whole. Its vertex i is
// Vertices[i], which ascend and hold whole blocks.
//
// The whole's labels must be named, which means that each cluster's label is one of its members.
// A part's clusters can then be replaced without a look at the other clusters.
type Part struct {
	*Problem
	Vertices []int32
}

// Drop returns the part without the other vertices. That can only lower errors,
// so a bound for the part holds for the whole.
func (p *Problem) Drop(vertices []int32) Part {
	return p.restrict(p.Graph.Subgraph(vertices), vertices, nil)
}

// Freeze returns the part with all other clusters of a solution kept as they are.
// The vertices must be whole clusters of it. Each has a fixed error from its pairs
// that leave the part, so its errors in the part are those that it has once spliced back.
func (p *Problem) Freeze(vertices []int32, s Solution) Part {
	return p.restrict(p.Graph.Cut(vertices), vertices, s.Errors)
}

func (p *Problem) restrict(sub *graph.Graph, vertices []int32, errs []float64) Part {
	if sub == p.Graph {
		return Part{p, vertices}
	}
	part := p.derive(sub, p.Objective.Restrict(vertices, errs), p.Rules.restrict(sub, vertices))
	return Part{part, vertices}
}

// Labels returns the part's labels, given the named labels of the whole. No cluster may reach out of the part.
func (part Part) Labels(whole []int32) []int32 {
	position := graph.Positions(len(whole), part.Vertices)
	labels := make([]int32, len(part.Vertices))
	for i, v := range part.Vertices {
		labels[i] = position(whole[v])
	}
	graph.Renumber(labels)
	return labels
}

// Splice replaces the part's clusters in the named labels of the whole.
func (part Part) Splice(whole, labels []int32) {
	names := make([]int32, len(labels))
	for i, c := range labels {
		names[c] = part.Vertices[i]
	}
	for i, c := range labels {
		whole[part.Vertices[i]] = names[c]
	}
}
