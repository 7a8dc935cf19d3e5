package graph

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/localcc/localcc/internal/base/memory"
	"github.com/localcc/localcc/internal/base/parallel"
	"github.com/localcc/localcc/internal/base/vector"
)

// finish computes the derived fields of a new graph, and returns the graph. Until then it is called unfinished.
func (g *Graph) finish() *Graph {
	n := g.N()
	sums := memory.Make[float64](2 * n)
	g.positive, g.negative = sums[:n:n], sums[n:]
	if g.dense {
		return g.finishMatrix()
	}
	g.first = g.start
	g.pairs = len(g.adjacent) / 2
	hasSurplus := g.surplus != nil || g.ones != nil // from Repelled
	if allOnes(g.weight) {
		g.weight = nil
		longest := 0
		for v := range int32(n) {
			longest = max(longest, g.Degree(v))
		}
		g.ones = slices.Repeat([]float64{1}, longest)
	}
	g.sumBySign()
	if !hasSurplus {
		g.computeSurplus()
	}
	if repulsions := g.extremeRepulsions(); repulsions != nil {
		g.grain = g.grainWith(g.ones, g.fixed, repulsions)
	}
	return g
}

func allOnes(values []float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return x != 1 })
}

// sumBySign sets positive and negative. The negative pairs are those that a single cluster violates.
func (g *Graph) sumBySign() {
	var oneCluster clusterSizes
	if g.missing > 0 {
		oneCluster = g.clusterSizes(make([]int32, g.N()))
	}
	g.InBlocks(func(lo, hi int32) {
		for v := lo; v < hi; v++ {
			neighbors, weights := g.Neighbors(v)
			positive, negative := float64(len(weights)), 0.0
			if g.weight != nil {
				positive = 0
				for _, w := range weights {
					positive += violation(w, 0)
					negative += violation(w, 1)
				}
			}
			listedSize := float64(len(neighbors))
			if g.sizes != nil {
				listedSize = 0
				for _, u := range neighbors {
					listedSize += g.sizes[u]
				}
			}
			if g.missing > 0 {
				negative += oneCluster.unlistedWeight(v, listedSize)
			}
			g.positive[v] = g.Fixed(v) + positive
			g.negative[v] = negative
		}
	})
}

func (g *Graph) computeSurplus() {
	if g.sizes == nil {
		g.surplus = g.weight
		g.shift = g.missing
		return
	}
	g.surplus = memory.Make[float64](len(g.adjacent))
	g.InBlocks(func(lo, hi int32) {
		for v := lo; v < hi; v++ {
			neighbors, weights := g.Neighbors(v)
			for i, u := range neighbors {
				g.surplus[g.start[v]+i] = weights[i] + g.Repulsion(u, v)
			}
		}
	})
}

// grainWith is the Grain of the listed weights together with some other values.
func (g *Graph) grainWith(others ...[]float64) float64 {
	if len(g.weight) <= blockSlots {
		return Grain(append(others, g.weight)...)
	}
	// A block's grain and its largest weight stand for all of its weights.
	extremes := parallel.Map(g.team, len(g.weight), blockSlots, func(lo, hi int) []float64 {
		grain := Grain(g.weight[lo:hi])
		if grain == 0 {
			return nil
		}
		largest := 0.0
		for _, w := range g.weight[lo:hi] {
			largest = max(largest, math.Abs(w))
		}
		return []float64{min(grain, largest), largest} // a block of zeros gives zeros, which Grain ignores
	})
	if slices.ContainsFunc(extremes, func(block []float64) bool { return block == nil }) {
		return 0
	}
	return Grain(append(extremes, others...)...)
}

// finishMatrix is finish for a Dense graph.
func (g *Graph) finishMatrix() *Graph {
	g.surplus = g.weight
	// With all other vertices in cluster 0, a vertex violates its negative pairs there and its positive ones elsewhere.
	oneCluster := make([]int32, g.N())
	var nonzero atomic.Int64
	g.InBlocks(func(lo, hi int32) {
		for v := lo; v < hi; v++ {
			_, row := g.Neighbors(v)
			g.positive[v] = g.Fixed(v) + vector.Violated(row, oneCluster, 1)
			g.negative[v] = vector.Violated(row, oneCluster, 0)
			nonzero.Add(int64(countNonzero(row)))
		}
	})
	g.pairs = int(nonzero.Load() / 2)
	g.grain = g.grainWith(g.fixed)
	return g
}
