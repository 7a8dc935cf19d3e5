package matrix

import (
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/vector"
	"github.com/localcc/localcc/internal/search"
)

const none, alone = -1, -1

// Table minimises the sum of weights[v] * error(v) on a dense graph without constraints. It keeps
// every vertex's affinity to every cluster, so a move is priced by two reads and made by one vector pass.
type Table struct {
	g       *graph.Graph
	weights []float64
	rng     search.Random
	budget  *effort.Budget

	// Only clusters of two or more have a row; the affinity to a lone vertex is in the matrix.
	// The first count rows are in use, and there are never more than mostRows.
	rows            [][]float64
	sizes           []int32
	count, mostRows int
	// discard takes the half of a transfer that has no row.
	discard []float64
	// rowOf is alone for a vertex without a cluster.
	rowOf []int32
	lone  int
	// strongest is the most that any one pair is worth to each vertex.
	strongest []float64
	// gain is that of the moves since load.
	gain float64
}

// NewTable returns a Table of at most so many bytes, with its own stream of random numbers.
func NewTable(g *graph.Graph, weights []float64, bytes float64, seed, stream uint64) *Table {
	n := g.N()
	t := &Table{
		g: g, weights: weights, rng: search.NewRandom(seed, stream), mostRows: int(min(float64(n), bytes/8/float64(n+1))),
		discard: make([]float64, n), rowOf: make([]int32, n), strongest: make([]float64, n),
	}
	heaviest := slices.Max(append(slices.Clip(weights), 0))
	for v := range int32(n) {
		_, row := g.Neighbors(v)
		most := 0.0
		for _, w := range row {
			if w > most {
				most = w
			}
		}
		t.strongest[v] = most * (weights[v] + heaviest)
	}
	return t
}

// load reports false if labels have too many clusters for the table.
func (t *Table) load(labels []int32, budget *effort.Budget) bool {
	t.budget, t.count, t.lone, t.gain = budget, 0, len(labels), 0
	for v := range t.rowOf {
		t.rowOf[v] = alone
	}
	clusters := graph.NewPartition(slices.Clone(labels))
	for c := range int32(clusters.Len()) {
		if members := clusters.Members(c); len(members) > 1 {
			if t.count == t.mostRows || budget.Cancelled() {
				return false
			}
			row := t.open()
			for _, v := range members {
				t.move(v, row)
			}
		}
	}
	return true
}

func (t *Table) labels() []int32 {
	labels := make([]int32, len(t.rowOf))
	for v, next := 0, int32(t.count); v < len(labels); v++ {
		if labels[v] = t.rowOf[v]; labels[v] == alone {
			labels[v], next = next, next+1
		}
	}
	return labels
}

func (t *Table) open() int32 {
	if t.count == len(t.rows) {
		t.rows, t.sizes = append(t.rows, make([]float64, len(t.rowOf))), append(t.sizes, 0)
	}
	clear(t.rows[t.count])
	t.sizes[t.count] = 0
	t.count++
	return int32(t.count - 1)
}

func (t *Table) move(v, to int32) {
	rows := [2][]float64{t.discard, t.discard}
	for i, c := range [2]int32{t.rowOf[v], to} {
		if step := 2*i - 1; c == alone {
			t.lone += step
		} else {
			rows[i], t.sizes[c] = t.rows[c], t.sizes[c]+int32(step)
		}
	}
	neighbors, pairs := t.g.Neighbors(v)
	if t.rowOf[v] = to; len(neighbors) > 0 {
		first := neighbors[0]
		vector.Transfer(rows[0][first:], rows[1][first:], pairs, t.weights[first:], t.weights[v])
	}
	t.budget.Spend(len(pairs)/2 + 20)
}

// closeIfLone gives up the row of a cluster that is down to one member.
func (t *Table) closeIfLone(c int32) {
	if c == alone || t.sizes[c] > 1 {
		return
	}
	t.count--
	t.rows[c], t.rows[t.count], t.sizes[c] = t.rows[t.count], t.rows[c], t.sizes[t.count]
	for v, row := range t.rowOf {
		if row == c {
			t.rowOf[v], t.lone = alone, t.lone+1
		} else if int(row) == t.count {
			t.rowOf[v] = c
		}
	}
	t.budget.Spend(len(t.rowOf))
}

// place moves v to its best other place if that loses less than allowed, and reports whether it did.
// The best lone partner is looked for among so many vertices.
func (t *Table) place(v int32, allowed float64, partners int) bool {
	own, hold, to, best := t.rowOf[v], 0.0, int32(alone), math.Inf(-1)
	if own != alone {
		hold, best = t.rows[own][v], 0
	}
	for c, row := range t.rows[:t.count] {
		if affinity := row[v]; affinity > best && int32(c) != own {
			to, best = int32(c), affinity
		}
	}
	t.budget.Spend(2*t.count + 8)
	needed, partner := hold-allowed+tableTieMargin*(math.Abs(hold)+t.strongest[v]), int32(none)
	if t.lone > 0 && t.strongest[v] > max(best, needed) && t.count < t.mostRows {
		if u, worth := t.lonePartner(v, partners); worth > max(best, 0) {
			partner, best = u, worth
		}
	}
	if gains := best > needed; !gains {
		return false
	}
	if partner != none {
		to = t.open()
		t.move(partner, to)
	}
	t.move(v, to)
	t.closeIfLone(own)
	t.gain += best - hold
	return true
}

// tableTieMargin is above the rounding error that a row gathers from its additions.
const tableTieMargin = 1e-9

func (t *Table) lonePartner(v int32, tries int) (partner int32, worth float64) {
	neighbors, pairs := t.g.Neighbors(v)
	tries = min(tries, len(pairs))
	first := t.rng.Below(len(pairs) - tries + 1)
	for i, u := range neighbors[first : first+tries] {
		if t.rowOf[u] == alone {
			if w := pairs[first+i] * (t.weights[u] + t.weights[v]); w > worth {
				partner, worth = u, w
			}
		}
	}
	t.budget.Spend(2*tries + 5)
	return partner, worth
}

// descend moves vertices and merges clusters for as long as that gains.
func (t *Table) descend() {
	for moved := true; moved && !t.budget.Out(); {
		moved = false
		for v := int32(0); int(v) < len(t.rowOf) && !t.budget.Out(); v++ {
			moved = t.place(v, 0, len(t.rowOf)) || moved
		}
		moved = t.mergeClusters() || moved
	}
}

// mergeClusters joins each cluster to the one that it gains most by, and reports whether any did.
func (t *Table) mergeClusters() (merged bool) {
	between := make([]float64, t.count)
	for c := int32(t.count - 1); c > 0 && !t.budget.Out(); c-- {
		clear(between)
		turnover := 0.0
		for v, row := range t.rowOf {
			if row != alone && row < c {
				between[row], turnover = between[row]+t.rows[c][v], turnover+math.Abs(t.rows[c][v])
			}
		}
		t.budget.Spend(3 * len(t.rowOf))
		if best := slices.Max(between); best > tableTieMargin*turnover {
			to := int32(slices.Index(between, best))
			for v, row := range t.rowOf {
				if row == c {
					t.move(int32(v), to)
				}
			}
			t.closeIfLone(c)
			merged, t.gain = true, t.gain+best
		}
	}
	return merged
}

// Descend returns a local optimum near labels, and whether the table had room for all the clusters that it wanted.
func (t *Table) Descend(labels []int32, budget *effort.Budget) (found []int32, roomy bool) {
	if !t.load(labels, budget) {
		return labels, false
	}
	t.descend()
	return t.labels(), len(t.rows) < t.mostRows
}

// Anneal reheats labels to a random temperature and cools them over the budget. The result may be worse than labels.
func (t *Table) Anneal(labels []int32, budget *effort.Budget) []int32 {
	if !t.load(labels, budget) {
		return labels
	}
	unit := t.typicalMargin()
	hot, cold := unit*t.rng.Between(TableCoolestStart, TableHottestStart), unit*TableFinalTemperature
	total := float64(budget.Left())
	best, bestGain := labels, 0.0
	const reserved = 0.05 // for the last descent
	for reserve := reserved * total; float64(budget.Left()) > reserve && !budget.Out(); {
		done := (total - float64(budget.Left())) / (total - reserve)
		temperature := 1 / (1/hot + done*(1/cold-1/hot))
		for v := int32(0); int(v) < len(t.rowOf) && !budget.Out(); v++ {
			t.place(v, temperature*t.rng.Exponential(), TablePartners)
		}
		if t.gain > bestGain+tableTieMargin*unit {
			best, bestGain = t.labels(), t.gain
		}
	}
	if t.descend(); t.gain < bestGain && bestGain > 0 {
		t.load(best, budget)
		t.descend()
	}
	return t.labels()
}

// typicalMargin is the scale of temperatures: the median of what the vertices lose by their best moves.
func (t *Table) typicalMargin() float64 {
	var margins []float64
	for v, own := range t.rowOf {
		hold, best := 0.0, 0.0
		for c, row := range t.rows[:t.count] {
			if int32(c) == own {
				hold = row[v]
			} else if row[v] > best {
				best = row[v]
			}
		}
		if hold > best {
			margins = append(margins, hold-best)
		}
	}
	if t.budget.Spend((2*t.count + 100) * len(t.rowOf)); len(margins) == 0 {
		return search.TypicalWeight(t.g)
	}
	slices.Sort(margins)
	return margins[len(margins)/2]
}
