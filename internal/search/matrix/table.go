package matrix

import (
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/vector"
	"github.com/localcc/localcc/internal/search"
)

const (
	none  = -1 // no vertex
	alone = -1 // the row of a lone vertex
)

// Table is a clustering with every vertex's affinity to every cluster.
type Table struct {
	g       *graph.Graph
	weights []float64
	rng     search.Random
	budget  *effort.Budget

	// Each cluster of two or more has a row of affinities. The affinity to a lone vertex is read from the graph.
	rows     [][]float64
	sizes    []int32 // by row
	count    int     // the first so many rows are in use
	mostRows int     // as many as the memory allows
	rowOf    []int32 // by vertex
	lone     int     // the number of lone vertices
	// discard stands in for the row of a lone vertex in a move. It is never read.
	discard []float64
	// strongest bounds each vertex's affinity to any lone vertex from above.
	strongest []float64
	// gain is how far the sum has fallen since load.
	gain float64
}

// NewTable returns a Table of at most so many bytes, with its own stream of random numbers.
func NewTable(g *graph.Graph, weights []float64, bytes float64, seed, stream uint64) *Table {
	n := g.N()
	t := &Table{
		g:         g,
		weights:   weights,
		rng:       search.NewRandom(seed, stream),
		mostRows:  int(min(float64(n), bytes/8/float64(n+1))),
		rowOf:     make([]int32, n),
		discard:   make([]float64, n),
		strongest: make([]float64, n),
	}
	heaviestVertex := largestOrZero(weights)
	for v := range int32(n) {
		_, pairs := g.Neighbors(v)
		t.strongest[v] = largestOrZero(pairs) * (weights[v] + heaviestVertex)
	}
	return t
}

func largestOrZero(values []float64) (largest float64) {
	for _, x := range values {
		if x > largest {
			largest = x
		}
	}
	return largest
}

// load fills the table for labels. It reports false if they have too many clusters, or the budget is cancelled.
func (t *Table) load(labels []int32, budget *effort.Budget) bool {
	t.budget = budget
	t.count = 0
	t.lone = len(labels)
	t.gain = 0
	for v := range t.rowOf {
		t.rowOf[v] = alone
	}
	clusters := graph.NewPartition(slices.Clone(labels))
	for c := range int32(clusters.Len()) {
		members := clusters.Members(c)
		if len(members) < 2 {
			continue
		}
		if t.count == t.mostRows || budget.Cancelled() {
			return false
		}
		row := t.openRow()
		for _, v := range members {
			t.move(v, row)
		}
	}
	return true
}

func (t *Table) labels() []int32 {
	labels := slices.Clone(t.rowOf)
	unused := int32(t.count)
	for v, row := range labels {
		if row == alone {
			labels[v] = unused
			unused++
		}
	}
	return labels
}

// openRow returns the row of a new, empty cluster.
func (t *Table) openRow() int32 {
	if t.count == len(t.rows) {
		t.rows = append(t.rows, make([]float64, len(t.rowOf)))
		t.sizes = append(t.sizes, 0)
	}
	clear(t.rows[t.count])
	t.sizes[t.count] = 0
	t.count++
	return int32(t.count - 1)
}

// closeIfLone gives up the row of a cluster that has fewer than two members. The last row takes its number.
func (t *Table) closeIfLone(c int32) {
	if c == alone || t.sizes[c] > 1 {
		return
	}
	t.count--
	last := int32(t.count)
	t.rows[c], t.rows[last] = t.rows[last], t.rows[c]
	t.sizes[c] = t.sizes[last]
	for v, row := range t.rowOf {
		switch row {
		case c:
			t.rowOf[v] = alone
			t.lone++
		case last:
			t.rowOf[v] = c
		}
	}
	t.budget.Spend(len(t.rowOf))
}

// move puts v in the cluster of a row, or alone.
func (t *Table) move(v, to int32) {
	source := t.resize(t.rowOf[v], -1)
	destination := t.resize(to, 1)
	t.rowOf[v] = to
	neighbors, pairs := t.g.Neighbors(v)
	if len(neighbors) > 0 {
		first := neighbors[0] // in a dense graph, the neighbours are consecutive
		vector.Transfer(source[first:], destination[first:], pairs, t.weights[first:], t.weights[v])
	}
	t.budget.Spend(len(pairs)/2 + 20)
}

// resize changes the size of a cluster, or the number of lone vertices, and returns the affinities to update.
func (t *Table) resize(c int32, change int) []float64 {
	if c == alone {
		t.lone += change
		return t.discard
	}
	t.sizes[c] += int32(change)
	return t.rows[c]
}
