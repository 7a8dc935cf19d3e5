// Package matching minimises the total where the vertices come from two sources, and a cluster may hold at most one
// vertex of each.
//
// A clustering is then a matching, and a matched pair lowers the total by its gain: its weight times the sum of its
// ends' vertex weights. The Hungarian method finds the matching of most gain, by shortest augmenting paths. It keeps a
// price on each vertex, such that the prices of a pair's ends add up to at least its gain. No matching can gain more
// than the sum of all prices, and that gives the bound.
package matching

import (
	"container/heap"
	"iter"
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
)

// none stands for no vertex.
const none = -1

// TwoSources reports whether the quotas split the vertices into two sources, and allow a cluster one vertex of each.
// If so, first marks the vertices of one source.
func TwoSources(p *problem.Problem) (first []bool, ok bool) {
	if p.Graph.Links() != nil {
		return nil, false
	}
	var largest, second []int32
	for _, quota := range p.Rules.Quotas() {
		switch {
		case quota.Most != 1:
		case len(quota.Members) > len(largest):
			second = largest
			largest = quota.Members
		case len(quota.Members) > len(second):
			second = quota.Members
		}
	}
	if largest == nil {
		return nil, false
	}
	first = make([]bool, p.N())
	for _, v := range largest {
		first[v] = true
	}
	others := p.N() - len(largest)
	othersInSecond := len(slices.DeleteFunc(slices.Clone(second), func(v int32) bool { return first[v] }))
	return first, others <= 1 || othersInSecond == others
}

// Solve minimises the total of a problem with TwoSources. If the budget runs out, the bound still holds.
func Solve(p *problem.Problem, first []bool, budget *effort.Budget) (labels []int32, bound float64) {
	n := p.N()
	m := &matcher{
		problem:  p,
		budget:   budget,
		mate:     slices.Repeat([]int32{none}, n),
		price:    make([]float64, n),
		via:      make([]int32, n),
		distance: slices.Repeat([]float64{math.Inf(1)}, n),
	}
	for v := int32(0); int(v) < n && !budget.Out(); v++ {
		if first[v] {
			m.add(v)
		}
	}
	labels = graph.Singletons(n)
	for v := range int32(n) {
		if first[v] {
			// Pricing one source afresh makes the prices cover every gain, whatever the search did.
			m.price[v] = m.leastPrice(v)
		} else if m.mate[v] != none {
			labels[v] = m.mate[v]
		}
	}
	return labels, m.bound(labels)
}

type matcher struct {
	problem *problem.Problem
	budget  *effort.Budget
	mate    []int32
	price   []float64

	// The rest belongs to the search for one path.
	via      []int32   // the vertex from which a vertex of the second source was reached; none in the first source
	distance []float64 // +Inf between searches
	reached  []int32
	frontier frontier
}

// bound is the value of the matching, less the amount by which the prices exceed its gain. That amount is added up
// pair by pair, as the sum of the prices can be far larger than the value.
func (m *matcher) bound(labels []int32) float64 {
	const (
		priceError = 0x1p-50 // the relative error from rounding a price
		sumError   = 1e-10   // the relative error from adding up
	)
	g, o := m.problem.Graph, m.problem.Objective
	gap := 0.0
	for v, u := range m.mate {
		slack := m.price[v]
		if u != none {
			slack = (slack + m.price[u] - g.Weight(u, int32(v))*(o.Weights[u]+o.Weights[v])) / 2
		}
		gap += math.Abs(slack) + priceError*m.price[v]
	}
	return o.Value(g.Errors(labels))*(1-sumError) - gap*(1+sumError)
}

// gains yields each vertex that v may be matched with, and the gain of that pair.
func (m *matcher) gains(v int32) iter.Seq2[int32, float64] {
	return func(yield func(int32, float64) bool) {
		p := m.problem
		neighbors, weights := p.Graph.Neighbors(v)
		m.budget.Spend(30 + 15*len(neighbors))
		for i, u := range neighbors {
			if weights[i] <= 0 || p.Rules.Apart(u, v) {
				continue
			}
			if !yield(u, weights[i]*(p.Objective.Weights[u]+p.Objective.Weights[v])) {
				return
			}
		}
	}
}

// leastPrice is the least price of v that covers the gain of each of its pairs.
func (m *matcher) leastPrice(v int32) (price float64) {
	for u, gain := range m.gains(v) {
		price = max(price, gain-m.price[u])
	}
	return price
}

// add brings a vertex of the first source into the matching, which stays optimal for the vertices added so far.
func (m *matcher) add(root int32) {
	m.price[root] = m.leastPrice(root)
	end, length := m.shortestPath(root)
	m.reprice(length)
	m.augment(end)
}

// shortestPath runs Dijkstra's algorithm on the alternating paths from root. A pair's length is the amount by which
// its prices exceed its gain. A path ends at an unmatched vertex of the second source, or at a vertex of the first
// that gives up its mate, which adds that vertex's price to the length.
func (m *matcher) shortestPath(root int32) (end int32, length float64) {
	end, length = root, math.Inf(1)
	scan := func(v int32, distance float64) {
		m.via[v] = none
		m.distance[v] = distance
		m.reached = append(m.reached, v)
		if distance+m.price[v] < length {
			end, length = v, distance+m.price[v]
		}
		for u, gain := range m.gains(v) {
			through := distance + max(0, m.price[v]+m.price[u]-gain)
			if through < min(length, m.distance[u]) {
				if math.IsInf(m.distance[u], 1) {
					m.reached = append(m.reached, u)
				}
				m.via[u] = v
				m.distance[u] = through
				if m.mate[u] == none {
					end, length = u, through
				} else {
					m.budget.Spend(80)
					heap.Push(&m.frontier, waiting{u, through})
				}
			}
		}
	}
	m.frontier = m.frontier[:0]
	m.reached = m.reached[:0]
	scan(root, 0)
	for len(m.frontier) > 0 && m.frontier[0].distance < length {
		next := heap.Pop(&m.frontier).(waiting)
		if next.distance == m.distance[next.vertex] {
			scan(m.mate[next.vertex], next.distance)
		}
	}
	return end, length
}

// reprice moves the prices so that each pair on the shortest path has length 0, and none has a negative length.
func (m *matcher) reprice(length float64) {
	for _, v := range m.reached {
		slack := max(0, length-m.distance[v])
		if m.via[v] == none {
			m.price[v] -= slack
		} else {
			m.price[v] += slack
		}
		m.distance[v] = math.Inf(1)
	}
}

// augment exchanges the matched and the unmatched pairs on the path from the root to end.
func (m *matcher) augment(end int32) {
	u := end
	if m.via[end] == none { // end is in the first source, and gives up its mate
		u = m.mate[end]
		m.mate[end] = none
	}
	for u != none {
		v := m.via[u]
		freed := m.mate[v]
		m.mate[u], m.mate[v] = v, u
		u = freed
	}
}

// waiting is a matched vertex that a path has reached.
type waiting struct {
	vertex   int32
	distance float64
}

// frontier is a heap, with the nearest first.
type frontier []waiting

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].distance < f[j].distance }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(x any)        { *f = append(*f, x.(waiting)) }

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
