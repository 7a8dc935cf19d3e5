package packing

import (
	"cmp"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
)

// mostFailures is how many spokes in a row may start no star before a centre is left.
// The spokes are tried from the lightest up, and the heavier ones seldom start one.
const mostFailures = 24

// matrixPacker packs stars that share no pair, so it needs only a bit for each pair of a matrix.
//
// The capacity of a leaf is the least cost among its spoke and its pairs with the leaves before it.
// A leaf that is apart from the centre pays that much by its spoke. A leaf that is with the centre pays
// it by its pair with the earliest such leaf. So all leaves but one pay, and the star is worth the
// sum of its capacities less the largest.
type matrixPacker struct {
	g       *graph.Graph
	weights []float64
	budget  *effort.Budget

	used               bitMatrix
	spokes, candidates []spoke
	leaves             []int32
	total              float64
}

// packMatrix is Pack for a large dense graph with one side, without the margin for rounding.
func packMatrix(g *graph.Graph, weights []float64, budget *effort.Budget) float64 {
	m := &matrixPacker{g: g, weights: weights, budget: budget, used: newBitMatrix(g.N())}
	for centre := int32(0); int(centre) < g.N() && !budget.Out(); centre++ {
		m.total += weights[centre] * g.Fixed(centre)
		m.pack(centre)
	}
	return m.total
}

// pack starts a star from each spoke of the centre. The lightest spoke goes first and picks
// its partners, as the heavy spokes lie within a cluster and are in few conflicts.
func (m *matrixPacker) pack(centre int32) {
	spokes := m.sortedSpokes(centre)
	failures := 0
	for last := len(spokes) - 1; last > 0 && failures < mostFailures && !m.budget.Out(); last-- {
		if m.used.has(centre, spokes[last].leaf) {
			continue
		}
		worth := m.grow(centre, spokes[last], spokes[max(0, last-lookAhead):last])
		if len(m.leaves) == 1 {
			failures++
			continue
		}
		failures = 0
		m.total += worth
		for k, leaf := range m.leaves {
			m.used.set(centre, leaf)
			for _, other := range m.leaves[:k] {
				m.used.set(leaf, other)
			}
		}
	}
}

// sortedSpokes returns the centre's unused positive pairs, the heaviest first.
func (m *matrixPacker) sortedSpokes(centre int32) []spoke {
	_, row := m.g.Neighbors(centre)
	spokes := m.spokes[:0]
	for u, w := range row {
		if w > 0 && !m.used.has(centre, int32(u)) {
			spokes = append(spokes, spoke{leaf: int32(u), capacity: w * (m.weights[centre] + m.weights[u])})
		}
	}
	slices.SortFunc(spokes, func(a, b spoke) int { return cmp.Compare(b.capacity, a.capacity) })
	m.budget.Spend(2*len(row) + 140*len(spokes))
	m.spokes = spokes
	return spokes
}

// grow makes a star of the first spoke, adds the partner of the largest capacity for as long
// as one is negative to all the leaves, and returns the star's worth.
func (m *matrixPacker) grow(centre int32, first spoke, partners []spoke) (worth float64) {
	m.candidates = append(m.candidates[:0], partners...)
	m.leaves = append(m.leaves[:0], first.leaf)
	largest := first.capacity
	for {
		best := m.narrow(centre, m.leaves[len(m.leaves)-1])
		if len(m.candidates) == 0 || len(m.leaves) == mostLeaves {
			return worth
		}
		next := m.candidates[best]
		m.leaves = append(m.leaves, next.leaf)
		worth += min(largest, next.capacity)
		largest = max(largest, next.capacity)
	}
}

// narrow keeps the candidates that have an unused negative pair with a new leaf, lowers their
// capacities to the costs of those pairs, and returns the place of the largest capacity.
func (m *matrixPacker) narrow(centre, leaf int32) (best int) {
	_, row := m.g.Neighbors(leaf)
	used, weights := m.used, m.weights
	kept := m.candidates[:0]
	for _, s := range m.candidates {
		if w := row[s.leaf]; w < 0 && !used.has(leaf, s.leaf) && !used.has(centre, s.leaf) {
			s.capacity = min(s.capacity, -w*(weights[leaf]+weights[s.leaf]))
			if len(kept) > 0 && s.capacity > kept[best].capacity {
				best = len(kept)
			}
			kept = append(kept, s)
		}
	}
	m.budget.Spend(28*len(m.candidates) + 20)
	m.candidates = kept
	return best
}

// bitMatrix is a symmetric matrix of bits.
type bitMatrix struct {
	words    []uint64
	rowWords int
}

func newBitMatrix(n int) bitMatrix {
	rowWords := (n + 63) / 64
	return bitMatrix{words: make([]uint64, n*rowWords), rowWords: rowWords}
}

func (b bitMatrix) has(u, v int32) bool { return b.words[int(u)*b.rowWords+int(v>>6)]>>(v&63)&1 == 1 }

func (b bitMatrix) set(u, v int32) {
	b.words[int(u)*b.rowWords+int(v>>6)] |= 1 << (v & 63)
	b.words[int(v)*b.rowWords+int(u>>6)] |= 1 << (u & 63)
}
