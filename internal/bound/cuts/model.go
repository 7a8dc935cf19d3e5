package cuts

import (
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/pairmap"
	"github.com/localcc/localcc/internal/problem"
)

// Pair is a pair that has a variable.
type Pair struct {
	U, V   int32
	Weight float64
}

// Violation is the extent to which the pair is violated at x, and also the x at which it is violated to that extent.
func (p Pair) Violation(x float64) float64 {
	if p.Weight > 0 {
		return 1 - x
	}
	return x
}

// State is what is decided about a pair.
type State uint8

// The states.
const (
	Free State = iota
	Apart
	Together
)

// Model holds the variables, and a point. The positive pairs have theirs from the start. Any
// other is apart at no cost, so it needs one only once a row holds it.
type Model struct {
	*problem.Problem
	Pairs []Pair
	// Decided has what the constraints decide. Rows leave those pairs out.
	Decided []State
	// Forced is the error that each vertex has in every allowed clustering. It covers the decided pairs, so their variables weigh nothing.
	Forced []float64
	// X is the point. Read it through At, as Ascent lets it leave [0, 1].
	X []float64

	index *pairmap.Map
	// complete is set if pairs that weigh nothing may get variables too. That gives stronger
	// rows, but in a sparse graph far too many.
	complete bool
}

// NewModel returns the model at the point where every pair that may be is satisfied.
func NewModel(p *problem.Problem) *Model {
	g, n := p.Graph, float64(p.N())
	m := &Model{Problem: p, Forced: make([]float64, g.N()), index: pairmap.New(g.Pairs())}
	weighing := float64(g.Pairs())
	if g.Missing() > 0 && g.Bipartite() {
		weighing = float64(g.Rows()) * (n - float64(g.Rows()))
	}
	m.complete = g.Missing() > 0 && !g.Bipartite() || n <= MostCompleted && weighing >= CompletedDensity*n*n/2
	for v := range int32(g.N()) {
		neighbors, weights := g.Neighbors(v)
		for i, u := range neighbors {
			if weights[i] > 0 && p.Rules.Apart(u, v) {
				m.Forced[v] += weights[i]
			} else if weights[i] > 0 && u > v {
				m.add(v, u, weights[i])
			}
		}
		switch block := p.Rules.Block(v); {
		case block == nil:
			m.Forced[v] += g.Fixed(v)
		case block[0] == v:
			for i, err := range g.Subgraph(block).Errors(make([]int32, len(block))) {
				m.Forced[block[i]] += err
			}
		default:
			m.variable(block[0], v)
		}
	}
	return m
}

// Clone returns a copy, with the same numbers for its variables.
func (m *Model) Clone() *Model {
	return &Model{m.Problem, slices.Clone(m.Pairs), slices.Clone(m.Decided), m.Forced, slices.Clone(m.X), m.index.Clone(), m.complete}
}

// state is what the constraints decide about a pair.
func (m *Model) state(u, v int32) State {
	switch {
	case m.Rules == nil:
		return Free
	case m.Rules.Apart(u, v):
		return Apart
	case m.Rules.Block(u) != nil && m.Rules.BlockOf()[u] == m.Rules.BlockOf()[v]:
		return Together
	default:
		return Free
	}
}

func (m *Model) add(u, v int32, weight float64) int32 {
	e, state, x := int32(len(m.Pairs)), m.state(u, v), 0.0
	if state == Together || state == Free && weight > 0 {
		x = 1
	}
	if state != Free {
		weight = 0
	}
	m.Pairs, m.Decided, m.X = append(m.Pairs, Pair{u, v, weight}), append(m.Decided, state), append(m.X, x)
	return m.index.Insert(u, v, e)
}

// variable returns the pair's, which may be new.
func (m *Model) variable(u, v int32) int32 {
	if e := m.index.Get(u, v); e >= 0 {
		return e
	}
	return m.add(u, v, m.Graph.Weight(u, v))
}

// At is the value of a variable.
func (m *Model) At(e int32) float64 { return clip(m.X[e]) }

// Between is the value of any pair.
func (m *Model) Between(u, v int32) float64 {
	if e := m.index.Get(u, v); e >= 0 {
		return m.At(e)
	} else if m.state(u, v) == Together {
		return 1
	}
	return 0
}

// clip is x within [0, 1], without the care for NaN that makes min and max slow.
func clip(x float64) float64 { return (math.Abs(x) - math.Abs(x-1) + 1) / 2 }

// Errors returns the error vector at the point.
func (m *Model) Errors() []float64 {
	errs := slices.Clone(m.Forced)
	for e, pair := range m.Pairs {
		err := math.Abs(pair.Weight) * pair.Violation(m.At(int32(e)))
		errs[pair.U] += err
		errs[pair.V] += err
	}
	return errs
}

// Round returns an allowed clustering from the pairs that are more together than apart.
func (m *Model) Round() []int32 {
	sets := graph.Sets(graph.Singletons(m.N()))
	for e, pair := range m.Pairs {
		if m.X[e] > 0.5 {
			sets.Union(pair.U, pair.V)
		}
	}
	labels := sets.Partition().Of
	m.Rules.Repair(labels)
	return labels
}
