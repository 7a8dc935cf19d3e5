package lpform

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/parallel"
)

// closureBlock is how many vertices make one task, enough to pay for handing it out.
const closureBlock = 16

// arc is a positive pair as seen from one end.
type arc struct {
	to, variable int32
	length       float64
}

// closure computes the shortest-path metric of a point, and the rows that the point violates.
type closure struct {
	team     *parallel.Team
	m        *model
	arcs     [][]arc   // by vertex, shortest first
	searches []*search // by worker
	// mostFound is the length at which a vertex's found stops growing.
	mostFound int

	// The outcome of the last run, all by vertex.
	metric           *graph.Metric
	errs             []float64
	found            [][]int32 // see model.addRows
	nearestForbidden []float64 // the least distance to a vertex that it must be apart from
}

// separation says which rows to look for.
type separation struct {
	// level is the weighted error up to which a vertex without a multiplier is
	// left alone, as its pairs cannot affect the objective.
	level float64
	// violation is the least that earns a row.
	violation float64
}

var noRows = separation{level: math.Inf(1), violation: math.Inf(1)}

// search is one worker's scratch space, by vertex.
type search struct {
	paths *dijkstra
	// weight and variableTo are of the pairs with the source. variableTo is all -1 between sources.
	weight     []float64
	variableTo []int32
}

func newSearch(n int) *search {
	return &search{paths: newDijkstra(n), weight: make([]float64, n), variableTo: slices.Repeat([]int32{-1}, n)}
}

func newClosure(m *model, team *parallel.Team) *closure {
	n := m.g.N()
	c := &closure{
		m:                m,
		arcs:             make([][]arc, n),
		searches:         make([]*search, team.Size()),
		team:             team,
		metric:           &graph.Metric{Near: make([][]graph.Near, n)},
		errs:             make([]float64, n),
		found:            make([][]int32, n),
		nearestForbidden: make([]float64, n),
	}
	for v, variables := range m.positiveAt {
		for _, e := range variables {
			c.arcs[v] = append(c.arcs[v], arc{to: m.variables[e].other(int32(v)), variable: e})
		}
	}
	return c
}

// run takes the model's s, times stretch, as the lengths. If ctx ends, the outcome is incomplete.
func (c *closure) run(ctx context.Context, stretch float64, wanted separation) {
	c.team.Blocks(len(c.arcs), closureBlock, func(_, lo, hi int) {
		for _, arcs := range c.arcs[lo:hi] {
			for i := range arcs {
				arcs[i].length = c.m.s[arcs[i].variable] * stretch
			}
			slices.SortFunc(arcs, func(a, b arc) int { return cmp.Compare(a.length, b.length) })
		}
	})
	c.team.Blocks(len(c.arcs), closureBlock, func(worker, lo, hi int) {
		if c.searches[worker] == nil {
			c.searches[worker] = newSearch(len(c.arcs))
		}
		for u := lo; u < hi && ctx.Err() == nil; u++ {
			c.visit(c.searches[worker], int32(u), wanted)
		}
	})
}

// work estimates that of the last run.
func (c *closure) work() int64 {
	work := int64(1000)
	for _, near := range c.metric.Near {
		work += int64(len(near)) * int64(60+c.m.permanent/len(c.arcs))
	}
	return work
}

// visit finds u's part of the outcome.
func (c *closure) visit(s *search, u int32, wanted separation) {
	m := c.m
	near := s.paths.run(c.arcs, u, c.metric.Near[u][:0])
	c.metric.Near[u] = near
	c.errs[u] = m.g.FractionalError(u, near, s.paths.distance)
	c.found[u] = c.found[u][:0]
	c.nearestForbidden[u] = 1
	matters := m.o.Weights[u] > 0 && (m.p[u] > 0 || m.o.Weights[u]*c.errs[u] > wanted.level)
	if !matters && !m.hasForbidden() {
		return
	}
	for _, e := range near {
		s.weight[e.To] = m.g.Unlisted(u, e.To)
	}
	neighbors, weights := m.g.Neighbors(u)
	for i, v := range neighbors {
		s.weight[v] = weights[i]
	}
	m.scatterNegatives(u, s.variableTo)
	for _, e := range near {
		violation := 1 - e.Distance
		needsRow := matters && s.weight[e.To] < 0
		if variable := int(s.variableTo[e.To]); variable >= m.fixed {
			violation -= m.s[variable]
		} else if variable >= 0 { // the pair must be apart
			c.nearestForbidden[u] = min(c.nearestForbidden[u], e.Distance)
			needsRow = true
		}
		if needsRow && violation > wanted.violation && len(c.found[u]) < c.mostFound {
			c.found[u] = s.paths.appendRecord(c.found[u], u, e.To)
		}
	}
	m.clearNegatives(u, s.variableTo)
}
