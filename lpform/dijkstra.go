package lpform

import (
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/heap"
)

const (
	// far is the distance from which a pair counts as fully apart.
	far = 1 - 1e-12
	// hopCost breaks ties between paths in favour of short rows.
	hopCost = 1e-13
)

// dijkstra is the scratch space of Dijkstra's algorithm. The key of a vertex is its distance plus the hop costs.
type dijkstra struct {
	distance []float64 // all 1 between runs
	// parent is the arc from each vertex towards the source. Its length holds the key, and is far between runs.
	parent []arc
	queue  heap.Max[int32] // by the key, negated
}

func newDijkstra(n int) *dijkstra {
	return &dijkstra{distance: slices.Repeat([]float64{1}, n), parent: slices.Repeat([]arc{{length: far}}, n)}
}

// run appends to near the vertices that are nearer to source than 1, and sets their parents.
func (d *dijkstra) run(arcs [][]arc, source int32, near []graph.Near) []graph.Near {
	d.parent[source].length = 0
	d.distance[source] = 0
	d.queue.Push(0, source)
	for len(d.queue) > 0 {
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
			*parent = arc{to: u, variable: a.variable, length: key}
			d.distance[a.to] = d.distance[u] + a.length
			if key+arcs[a.to][0].length < far { // otherwise no path goes on from there
				d.queue.Push(-key, a.to)
			}
		}
	}
	d.reset(source)
	for i, e := range near {
		near[i].Distance = d.distance[e.To]
		d.reset(e.To)
	}
	return near
}

func (d *dijkstra) reset(v int32) {
	d.parent[v].length = far
	d.distance[v] = 1
}

// appendRecord appends the last run's path to end, in the form that model.addRows reads.
func (d *dijkstra) appendRecord(records []int32, source, end int32) []int32 {
	records = append(records, end, 0)
	start := len(records)
	for v := end; v != source; v = d.parent[v].to {
		records = append(records, d.parent[v].variable)
	}
	records[start-1] = int32(len(records) - start)
	return records
}
