package matrix

import (
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
)

// tieMargin is the share of a gain that may be rounding error, which a row gathers from its many additions.
const tieMargin = 1e-9

// Descend returns a local optimum near labels, and whether the table had room for all the clusters that it wanted.
func (t *Table) Descend(labels []int32, budget *effort.Budget) (found []int32, roomy bool) {
	loaded := t.load(labels, budget)
	if !loaded {
		return labels, false
	}
	t.descend()
	return t.labels(), len(t.rows) < t.mostRows
}

// descend moves vertices and merges clusters for as long as that gains.
func (t *Table) descend() {
	for changed := true; changed && !t.budget.Out(); {
		moved := t.sweep()
		merged := t.mergeClusters()
		changed = moved || merged
	}
}

// sweep gives each vertex its best place, and reports whether any moved.
func (t *Table) sweep() (changed bool) {
	for v := int32(0); int(v) < len(t.rowOf) && !t.budget.Out(); v++ {
		moved := t.place(v, 0, len(t.rowOf))
		changed = changed || moved
	}
	return changed
}

// place moves v to its best other place if that loses less than allowed, and reports whether it did.
// That place is a cluster, or alone, or with a lone vertex, which is looked for among so many partners.
func (t *Table) place(v int32, allowed float64, partners int) bool {
	own := t.rowOf[v]
	present := 0.0 // v's affinity to its own cluster
	to, best := int32(alone), math.Inf(-1)
	if own != alone {
		present = t.rows[own][v]
		best = 0
	}
	for c, row := range t.rows[:t.count] {
		if affinity := row[v]; affinity > best && int32(c) != own {
			to, best = int32(c), affinity
		}
	}
	t.budget.Spend(2*t.count + 8)

	needed := present - allowed + tieMargin*(math.Abs(present)+t.strongest[v])
	partner := int32(none)
	if t.lone > 0 && t.strongest[v] > max(best, needed) && t.count < t.mostRows {
		u, affinity := t.lonePartner(v, partners)
		if affinity > max(best, 0) {
			partner, best = u, affinity
		}
	}
	if !(best > needed) { // also if needed is NaN
		return false
	}
	if partner != none {
		to = t.openRow()
		t.move(partner, to)
	}
	t.move(v, to)
	t.closeIfLone(own)
	t.gain += best - present
	return true
}

// lonePartner returns the lone vertex to which v has the most affinity, in a random run of so many vertices.
// The affinity is 0 if none is positive.
func (t *Table) lonePartner(v int32, tries int) (partner int32, affinity float64) {
	neighbors, pairs := t.g.Neighbors(v)
	tries = min(tries, len(pairs))
	first := t.rng.Below(len(pairs) - tries + 1)
	for i, u := range neighbors[first : first+tries] {
		if t.rowOf[u] != alone {
			continue
		}
		if w := pairs[first+i] * (t.weights[u] + t.weights[v]); w > affinity {
			partner, affinity = u, w
		}
	}
	t.budget.Spend(2*tries + 5)
	return partner, affinity
}

// mergeClusters joins each cluster to the earlier one that it gains most by, and reports whether any did.
func (t *Table) mergeClusters() (merged bool) {
	gains := make([]float64, t.count)
	for c := int32(t.count - 1); c > 0 && !t.budget.Out(); c-- {
		clear(gains)
		magnitude := 0.0
		for v, row := range t.rowOf {
			if row != alone && row < c {
				gains[row] += t.rows[c][v]
				magnitude += math.Abs(t.rows[c][v])
			}
		}
		t.budget.Spend(3 * len(t.rowOf))
		if best := slices.Max(gains); best > tieMargin*magnitude {
			t.merge(c, int32(slices.Index(gains, best)))
			t.gain += best
			merged = true
		}
	}
	return merged
}

func (t *Table) merge(from, to int32) {
	for v, row := range t.rowOf {
		if row == from {
			t.move(int32(v), to)
		}
	}
	t.closeIfLone(from)
}
