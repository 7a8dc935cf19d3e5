package lpform

import (
	"cmp"
	"iter"
	"slices"
	"sort"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/sethash"
	"github.com/localcc/localcc/internal/base/simplex"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
)

// variable is a pair that has a variable s. Its coefficients are in units of model.scale.
type variable struct {
	u, v     int32
	atU, atV float64 // what s = 1 adds to the weighted errors of u and v
}

// other returns the end of the pair that is not the given one.
func (e variable) other(end int32) int32 { return e.u ^ e.v ^ end }

// model is the part of the LP found so far, and a point in it.
type model struct {
	g     *graph.Graph
	o     *objective.Objective
	scale float64

	// The variables come in four ranges, of which the first three end at musts, fixed and permanent:
	// the must-link pairs, the pairs that must be apart, the positive pairs, and the negative
	// pairs that some row has needed. In the first two ranges, s is fixed at 0.
	variables               []variable
	musts, fixed, permanent int
	// positiveAt and negativeAt list the variables at each vertex, the fixed ones included.
	positiveAt, negativeAt [][]int32

	// Row r is rowVariables[rowStart[r]:rowStart[r+1]], with its negative pair first.
	rowStart, rowVariables []int32
	rowKeys                map[uint64]struct{}

	s []float64 // by variable
	y []float64 // multipliers by row
	p []float64 // multipliers by vertex
}

func newModel(p *problem.Problem) *model {
	g, o := p.Graph, p.Objective
	m := &model{
		g:          g,
		o:          o,
		scale:      TypicalWeight(g, o),
		positiveAt: make([][]int32, g.N()),
		negativeAt: make([][]int32, g.N()),
		rowStart:   []int32{0},
		rowKeys:    map[uint64]struct{}{},
		p:          make([]float64, g.N()),
	}
	if links := g.Links(); links != nil {
		for _, pair := range links.Must {
			m.add(m.positiveAt, variable{u: pair[0], v: pair[1]})
		}
	}
	m.musts = len(m.variables)
	for set := range apartSets(p, g.Components(nil)) {
		for i, u := range set {
			for _, v := range set[i+1:] {
				m.add(m.negativeAt, variable{u: u, v: v})
			}
		}
	}
	m.fixed = len(m.variables)
	for v := range int32(g.N()) {
		neighbors, weights := g.Neighbors(v)
		for i, u := range neighbors {
			if u > v && weights[i] > 0 {
				m.add(m.positiveAt, m.pair(v, u, weights[i]))
			}
		}
	}
	m.permanent = len(m.variables)
	return m
}

// apartSets yields the sets of vertices of which no two may be together. Vertices
// in different components are at distance 1 anyway, so each set is within one.
func apartSets(p *problem.Problem, components *graph.Partition) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		of := components.Of
		for _, quota := range p.Rules.Quotas() {
			if quota.Most > 1 {
				continue
			}
			rest := slices.Clone(quota.Members)
			slices.SortStableFunc(rest, func(u, v int32) int { return cmp.Compare(of[u], of[v]) })
			for len(rest) > 0 {
				end := sort.Search(len(rest), func(i int) bool { return of[rest[i]] != of[rest[0]] })
				if !yield(rest[:end]) {
					return
				}
				rest = rest[end:]
			}
		}
	}
}

// TypicalWeight is the median weighted cost of cutting a positive pair.
func TypicalWeight(g *graph.Graph, o *objective.Objective) float64 {
	var costs []float64
	for v := range int32(g.N()) {
		_, weights := g.Neighbors(v)
		for _, w := range weights {
			if cost := w * o.Weights[v]; cost > 0 {
				costs = append(costs, cost)
			}
		}
	}
	if len(costs) == 0 {
		return 1
	}
	slices.Sort(costs)
	return costs[len(costs)/2]
}

// pair returns the variable of a pair, given the absolute value of its weight.
func (m *model) pair(u, v int32, weight float64) variable {
	at := func(w int32) float64 { return min(simplex.MaxCoefficient, weight*m.o.Weights[w]/m.scale) }
	return variable{u, v, at(u), at(v)}
}

// add numbers a variable, and lists it at both ends in at.
func (m *model) add(at [][]int32, e variable) int32 {
	id := int32(len(m.variables))
	m.variables = append(m.variables, e)
	m.s = append(m.s, 0)
	at[e.u] = append(at[e.u], id)
	at[e.v] = append(at[e.v], id)
	return id
}

// hasForbidden reports whether any pair must be apart.
func (m *model) hasForbidden() bool { return m.fixed > m.musts }

func (m *model) rows() int { return len(m.y) }

func (m *model) row(r int) []int32 { return m.rowVariables[m.rowStart[r]:m.rowStart[r+1]] }

// slack is by how much the point oversatisfies row r.
func (m *model) slack(r int) float64 {
	sum := -1.0
	for _, e := range m.row(r) {
		sum += m.s[e]
	}
	return sum
}

// addRows adds the conflicts that are new, and returns how many there were. found[u] is a
// sequence of records. Each has the other end of a negative pair at u, the number of pairs in
// a path between the two ends, and the variables of those pairs.
func (m *model) addRows(found [][]int32) int {
	before := m.rows()
	variableTo := slices.Repeat([]int32{-1}, m.g.N())
	for u, records := range found {
		if len(records) == 0 {
			continue
		}
		m.scatterNegatives(int32(u), variableTo)
		for len(records) > 0 {
			w, row := records[0], records[1:2+records[1]]
			records = records[1+len(row):]
			if variableTo[w] < 0 {
				variableTo[w] = m.add(m.negativeAt, m.pair(int32(u), w, -m.g.Weight(int32(u), w)))
			}
			row[0] = variableTo[w] // in place of the path's length
			m.addRow(row)
		}
		m.clearNegatives(int32(u), variableTo)
	}
	return m.rows() - before
}

func (m *model) addRow(row []int32) {
	key := sethash.Of(row)
	if _, known := m.rowKeys[key]; known {
		return
	}
	m.rowKeys[key] = struct{}{}
	m.rowVariables = append(m.rowVariables, row...)
	m.rowStart = append(m.rowStart, int32(len(m.rowVariables)))
	m.y = append(m.y, 0)
}

// scatterNegatives sets variableTo[w] to the variable of each negative pair
// {u, w} that has any: the fixed one if it has two. clearNegatives sets them back to -1.
func (m *model) scatterNegatives(u int32, variableTo []int32) {
	for _, e := range slices.Backward(m.negativeAt[u]) {
		variableTo[m.variables[e].other(u)] = e
	}
}

func (m *model) clearNegatives(u int32, variableTo []int32) {
	for _, e := range m.negativeAt[u] {
		variableTo[m.variables[e].other(u)] = -1
	}
}

// dropRows removes the rows without a multiplier that have more than the given slack.
func (m *model) dropRows(slack float64) {
	kept := 0
	end := int32(0)
	start := make([]int32, 1, len(m.rowStart))
	for r := range m.rows() {
		if m.y[r] <= 0 && m.slack(r) > slack {
			delete(m.rowKeys, sethash.Of(m.row(r)))
			continue
		}
		end += int32(copy(m.rowVariables[end:], m.row(r)))
		start = append(start, end)
		m.y[kept] = m.y[r]
		kept++
	}
	m.rowStart = start
	m.rowVariables = m.rowVariables[:end]
	m.y = m.y[:kept]
}

// bytes estimates the memory of the model and of the first-order method on it.
func (m *model) bytes() float64 {
	return 130*float64(len(m.variables)) + 110*float64(m.rows()) + 16*float64(len(m.rowVariables))
}

// weightedErrors are the errors at the model's point, in units of its scale.
func (m *model) weightedErrors() []float64 {
	errs := make([]float64, m.g.N())
	for e, pair := range m.variables {
		errs[pair.u] += pair.atU * m.s[e]
		errs[pair.v] += pair.atV * m.s[e]
	}
	return errs
}

// value is the objective at the model's point, which need not be a metric.
func (m *model) value() float64 {
	scaled := objective.Objective{Spec: m.o.Spec, Weights: slices.Repeat([]float64{m.scale}, m.g.N())}
	return scaled.Value(m.weightedErrors())
}
