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
	sub := p.Graph.Subgraph(vertices)
	if sub == p.Graph {
		return Part{p, vertices}
	}
	return Part{p.derive(sub, p.Objective.Restrict(vertices, nil), p.Rules.restrict(sub, vertices)), vertices}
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
