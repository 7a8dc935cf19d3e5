package multilevel

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/memory"
	"github.com/localcc/localcc/internal/problem"
)

// mass is all that the repulsion of a vertex or a cluster depends on. The mass of a set is the sum of its members'.
type mass struct{ a, b float64 }

func (m mass) repulsion(other mass) float64 { return float64(m.a*other.b) + float64(m.b*other.a) }
func (m mass) plus(other mass) mass         { return mass{m.a + other.a, m.b + other.b} }
func (m mass) minus(other mass) mass        { return mass{m.a - other.a, m.b - other.b} }

// level is the problem's graph, or a contraction of it.
type level struct {
	// Vertex v's pairs are at start[v] up to end[v], in any order. There may be gaps between the lists.
	start, end []int
	adjacent   []int32
	// A pair's surplus is shift plus its entry in surplus, or in ones if surplus is nil.
	surplus, ones []float64
	shift         float64
	masses        []mass
	// slots is the length of all lists together.
	slots int
	// members lists the problem's vertices that each vertex of the level contains. It is nil without quotas.
	members *graph.Partition
}

func (l *level) n() int { return len(l.masses) }

// slotsPerVertex is the fixed time of visiting a vertex, as the number of slots that could be read in that time.
const slotsPerVertex = 10

// size is in proportion to the work of a pass.
func (l *level) size() int { return l.slots + slotsPerVertex*l.n() }

// taskLength is the number of average vertices that make a task of the given size.
func (l *level) taskLength(size int) int { return 1 + size*l.n()/(1+l.size()) }

func (l *level) degree(v int32) int { return l.end[v] - l.start[v] }

func (l *level) pairs(v int32) (neighbors []int32, surplus []float64) {
	lo, hi := l.start[v], l.end[v]
	if l.surplus == nil {
		return l.adjacent[lo:hi], l.ones[:hi-lo]
	}
	return l.adjacent[lo:hi], l.surplus[lo:hi]
}

// levelOf returns the level for the sum of weights[v] * error(v). It shares the graph's lists. A change of 1 in the
// level's cost is a change of unit in the sum.
func levelOf(g *graph.Graph, weights []float64) (l *level, unit float64) {
	n := g.N()
	start, adjacent, surplus, shift := g.SurplusLists()
	l = &level{start: start[:n], end: start[1:], adjacent: adjacent, surplus: surplus, shift: shift, slots: g.Slots()}
	l.masses = memory.Make[mass](n)
	rows, columns := weights[:g.Rows()], weights[g.Rows():]
	switch {
	case n == 0:
	case problem.Uniform(rows) && problem.Uniform(columns):
		l.setPlainMasses(g)
		return l, cmp.Or(weights[0]+weights[n-1], 1)
	case g.Bipartite():
		l.weighTwoSides(g, rows, columns)
	default:
		for v, w := range weights {
			size := g.Size(int32(v))
			l.masses[v] = mass{size, g.Missing() * size * w}
		}
		l.scalePairs(g, func(u, v int32) float64 { return weights[u] + weights[v] })
	}
	return l, 1
}

func (l *level) setPlainMasses(g *graph.Graph) {
	longest := 0
	for v := range int32(g.N()) {
		longest = max(longest, l.degree(v))
		size := g.Size(v)
		switch {
		case !g.Bipartite():
			l.masses[v] = mass{size, g.Missing() * size / 2}
		case g.Side(v) == 0:
			l.masses[v] = mass{a: size}
		default:
			l.masses[v] = mass{b: g.Missing() * size}
		}
	}
	if l.surplus == nil {
		l.ones = slices.Repeat([]float64{1}, longest)
	}
}

// weighTwoSides sets the masses and surpluses of a bipartite graph. A pair should count by the sum of its ends'
// weights, but a mass of two numbers cannot state that on two sides. So it counts by a product of one factor for each
// end, which is exact if all weights on one of the sides are equal, and an approximation otherwise.
func (l *level) weighTwoSides(g *graph.Graph, rows, columns []float64) {
	rowMean := floats.Sum(rows) / float64(max(1, len(rows)))
	columnMean := floats.Sum(columns) / float64(max(1, len(columns)))
	factors := make([]float64, g.N())
	for v, w := range rows {
		factors[v] = w + columnMean
		l.masses[v] = mass{a: g.Size(int32(v)) * factors[v]}
	}
	for i, w := range columns {
		v := len(rows) + i
		factors[v] = (w + rowMean) / (rowMean + columnMean)
		l.masses[v] = mass{b: g.Missing() * g.Size(int32(v)) * factors[v]}
	}
	l.scalePairs(g, func(u, v int32) float64 { return factors[u] * factors[v] })
}

// scalePairs gives the level surpluses of its own: those of the graph, each times a factor.
func (l *level) scalePairs(g *graph.Graph, factor func(u, v int32) float64) {
	l.surplus = memory.Make[float64](l.slots)
	l.shift = 0
	g.InBlocks(func(lo, hi int32) {
		for v := lo; v < hi; v++ {
			neighbors, surplus, shift := g.Surplus(v)
			for i, u := range neighbors {
				l.surplus[l.start[v]+i] = (surplus[i] + shift) * factor(u, v)
			}
		}
	})
}

// resized returns a slice of the given length, in the memory of buffer if that is enough. Its contents are arbitrary.
func resized[T any](buffer []T, length int) []T {
	if cap(buffer) < length {
		return memory.Make[T](length)
	}
	return buffer[:length]
}
