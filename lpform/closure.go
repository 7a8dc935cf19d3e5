package lpform

import (
	"cmp"
	"context"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/heap"
	"github.com/localcc/localcc/internal/base/parallel"
)

const (
	// far is the distance from which a pair counts as fully apart.
	far = 1 - 1e-12
	// hopCost breaks ties between paths in favour of short rows.
	hopCost = 1e-13
)

type arc struct {
	to, variable int32
	length       float64
}

// closure computes the shortest-path metric of a point, and its missing rows.
type closure struct {
	m        *model
	arcs     [][]arc // by vertex, shortest first
	searches []*dijkstra

	metric    *graph.Metric
	errs      []float64
	found     [][]int32 // see model.addRows
	mostFound int       // the length at which a vertex's found stops growing
	parted    []float64 // by vertex, the least distance to a vertex that it cannot be with
}

// separation says which rows to look for.
type separation struct {
	// level is the weighted error up to which a vertex without a multiplier is
	// left alone; its pairs cannot affect the objective.
	level float64
	// violation is the least that earns a row.
	violation float64
}

func newClosure(m *model, workers int) *closure {
	n := m.g.N()
	c := &closure{
		m: m, arcs: make([][]arc, n), searches: make([]*dijkstra, workers),
		metric: &graph.Metric{Near: make([][]graph.Near, n)},
		errs:   make([]float64, n), found: make([][]int32, n), parted: make([]float64, n),
	}
	for v, variables := range m.positiveAt {
		for _, e := range variables {
			c.arcs[v] = append(c.arcs[v], arc{to: m.variables[e].u ^ m.variables[e].v ^ int32(v), variable: e})
		}
	}
	return c
}

// run takes the model's s, times stretch, as lengths. It reports whether it
// finished before ctx ended.
func (c *closure) run(ctx context.Context, stretch float64, look separation) bool {
	parallel.Blocks(len(c.searches), len(c.arcs), ClosureBlock, func(_, lo, hi int) {
		for _, arcs := range c.arcs[lo:hi] {
			for i := range arcs {
				arcs[i].length = c.m.s[arcs[i].variable] * stretch
			}
			slices.SortFunc(arcs, func(a, b arc) int { return cmp.Compare(a.length, b.length) })
		}
	})
	parallel.Blocks(len(c.searches), len(c.arcs), ClosureBlock, func(worker, lo, hi int) {
		if c.searches[worker] == nil {
			c.searches[worker] = newDijkstra(len(c.arcs))
		}
		for u := lo; u < hi && ctx.Err() == nil; u++ {
			c.visit(c.searches[worker], int32(u), look)
		}
	})
	return ctx.Err() == nil
}

func (c *closure) visit(d *dijkstra, u int32, look separation) {
	m := c.m
	near := d.run(c.arcs, u, c.metric.Near[u][:0])
	c.metric.Near[u], c.found[u], c.parted[u] = near, c.found[u][:0], 1
	c.errs[u] = m.g.FractionalError(u, near, d.distance)
	critical := m.o.Weights[u] > 0 && (m.p[u] > 0 || m.o.Weights[u]*c.errs[u] > look.level)
	if !critical && m.fixed == m.musts {
		return
	}
	neighbors, weights := m.g.Neighbors(u)
	for _, e := range near {
		d.weight[e.To] = m.g.Unlisted(u, e.To)
	}
	for i, v := range neighbors {
		d.weight[v] = weights[i]
	}
	m.scatterNegatives(u, d.variableTo)
	for _, e := range near {
		violation, wanted := 1-e.Distance, critical && d.weight[e.To] < 0
		if variable := int(d.variableTo[e.To]); variable >= m.fixed {
			violation -= m.s[variable]
		} else if variable >= 0 {
			c.parted[u], wanted = min(c.parted[u], e.Distance), true
		}
		if wanted && violation > look.violation && len(c.found[u]) < c.mostFound {
			records := append(c.found[u], e.To, 0)
			header := len(records)
			for v := e.To; v != u; v = d.parent[v].to {
				records = append(records, d.parent[v].variable)
			}
			records[header-1] = int32(len(records) - header)
			c.found[u] = records
		}
	}
	m.clearNegatives(u, d.variableTo)
}

// dijkstra is one goroutine's scratch space for Dijkstra's algorithm.
type dijkstra struct {
	distance   []float64       // all 1 between runs
	parent     []arc           // length holds the key: the distance plus hop costs
	queue      heap.Max[int32] // by the key, negated
	weight     []float64
	variableTo []int32
}

func newDijkstra(n int) *dijkstra {
	return &dijkstra{
		distance: slices.Repeat([]float64{1}, n), parent: slices.Repeat([]arc{{length: far}}, n),
		weight: make([]float64, n), variableTo: slices.Repeat([]int32{-1}, n),
	}
}

// run appends the vertices nearer to source than 1, and sets their parents.
func (d *dijkstra) run(arcs [][]arc, source int32, near []graph.Near) []graph.Near {
	d.parent[source].length, d.distance[source] = 0, 0
	for d.queue.Push(0, source); len(d.queue) > 0; {
		negated, u := d.queue.Pop()
		if -negated > d.parent[u].length {
			continue
		}
		for _, a := range arcs[u] {
			key := a.length - negated + hopCost
			if key >= far {
				break
			}
			parent := &d.parent[a.to]
			if key >= parent.length {
				continue
			}
			if parent.length == far {
				near = append(near, graph.Near{To: a.to})
			}
			*parent, d.distance[a.to] = arc{u, a.variable, key}, d.distance[u]+a.length
			if key+arcs[a.to][0].length < far {
				d.queue.Push(-key, a.to)
			}
		}
	}
	d.parent[source].length, d.distance[source] = far, 1
	for i, e := range near {
		near[i].Distance, d.parent[e.To].length, d.distance[e.To] = d.distance[e.To], far, 1
	}
	return near
}
