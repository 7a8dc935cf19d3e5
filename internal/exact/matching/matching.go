// Package matching minimises a total where a cluster may hold one vertex from each of two sources.
package matching

import (
	"container/heap"
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
)

// TwoSources reports whether the quotas split the vertices in two, and allow a
// cluster one vertex of each part. If so it says which are in the first.
func TwoSources(p *problem.Problem) (first []bool, ok bool) {
	if p.Graph.Links() != nil {
		return nil, false
	}
	var widest [2][]int32
	for _, quota := range p.Rules.Quotas() {
		if quota.Most == 1 && len(quota.Members) > len(widest[1]) {
			if widest[1] = quota.Members; len(widest[1]) > len(widest[0]) {
				widest[0], widest[1] = widest[1], widest[0]
			}
		}
	}
	if widest[0] == nil {
		return nil, false
	}
	first, others := make([]bool, p.N()), p.N()-len(widest[0])
	for _, v := range widest[0] {
		first[v] = true
	}
	second := len(slices.DeleteFunc(slices.Clone(widest[1]), func(v int32) bool { return first[v] }))
	return first, others <= 1 || second == others
}

// matcher is the Hungarian method, by shortest augmenting paths. The prices are
// the dual solution: those of a pair's two vertices add up to at least its gain.
type matcher struct {
	*problem.Problem
	budget          *effort.Budget
	mate, via       []int32
	price, distance []float64
	frontier        frontier
	reached         []int32
}

const unmatched = -1

// Matching minimises a Total on a problem with TwoSources, where
// that is a matching of the most weight. If the budget runs out, the bound still holds.
func Matching(p *problem.Problem, first []bool, budget *effort.Budget) (labels []int32, least float64) {
	n := p.N()
	m := &matcher{
		Problem: p, budget: budget, mate: slices.Repeat([]int32{unmatched}, n), via: make([]int32, n),
		price: make([]float64, n), distance: slices.Repeat([]float64{math.Inf(1)}, n),
	}
	for v := int32(0); int(v) < n && !budget.Out(); v++ {
		if first[v] {
			m.augment(v)
		}
	}
	labels = graph.Singletons(n)
	for v := range int32(n) {
		if first[v] { // priced afresh, so that the bound rests on nothing that the search did
			m.price[v] = m.leastPrice(v)
		} else if m.mate[v] != unmatched {
			labels[v] = m.mate[v]
		}
	}
	return labels, m.bound(labels)
}

// bound is the value of the matching less its distance from the prices. That is taken pair
// by pair, as the sum of the prices can be far larger than the value.
func (m *matcher) bound(labels []int32) float64 {
	const priceError, sumError = 0x1p-50, 1e-10 // from rounding a price, and from adding up
	gap, weights := 0.0, m.Objective.Weights
	for v, u := range m.mate {
		slack := m.price[v]
		if u != unmatched {
			slack = (slack + m.price[u] - m.Graph.Weight(u, int32(v))*(weights[u]+weights[v])) / 2
		}
		gap += math.Abs(slack) + priceError*m.price[v]
	}
	return m.Objective.Value(m.Graph.Errors(labels))*(1-sumError) - gap*(1+sumError)
}

// gains yields what the sum falls by if v shares a cluster with each vertex that it may.
func (m *matcher) gains(v int32) func(yield func(int32, float64) bool) {
	return func(yield func(int32, float64) bool) {
		neighbors, weights := m.Graph.Neighbors(v)
		m.budget.Spend(30 + 15*len(neighbors))
		for i, u := range neighbors {
			if weights[i] > 0 && !m.Rules.Apart(u, v) && !yield(u, weights[i]*(m.Objective.Weights[u]+m.Objective.Weights[v])) {
				return
			}
		}
	}
}

func (m *matcher) leastPrice(v int32) (price float64) {
	for u, gain := range m.gains(v) {
		price = max(price, gain-m.price[u])
	}
	return price
}

// augment adds a vertex of the first part, along the cheapest alternating path. That
// ends at a free vertex of the second part, or at one of the first that gives up its mate.
func (m *matcher) augment(root int32) {
	m.price[root] = m.leastPrice(root)
	end, length := root, math.Inf(1)
	scan := func(v int32, distance float64) {
		if m.distance[v], m.reached = distance, append(m.reached, v); distance+m.price[v] < length {
			end, length = v, distance+m.price[v]
		}
		for u, gain := range m.gains(v) {
			if through := distance + max(0, m.price[v]+m.price[u]-gain); through < min(length, m.distance[u]) {
				if math.IsInf(m.distance[u], 1) {
					m.reached = append(m.reached, u)
				}
				if m.distance[u], m.via[u] = through, v; m.mate[u] == unmatched {
					end, length = u, through
				} else {
					m.budget.Spend(80)
					heap.Push(&m.frontier, waiting{u, through})
				}
			}
		}
	}
	for scan(root, 0); len(m.frontier) > 0 && m.frontier[0].distance < length; {
		if next := heap.Pop(&m.frontier).(waiting); next.distance == m.distance[next.vertex] {
			m.via[m.mate[next.vertex]] = unmatched
			scan(m.mate[next.vertex], next.distance)
		}
	}
	m.via[root] = unmatched
	for _, v := range m.reached {
		if slack := max(0, length-m.distance[v]); m.via[v] == unmatched {
			m.price[v] -= slack
		} else {
			m.price[v] += slack
		}
		m.distance[v] = math.Inf(1)
	}
	m.frontier, m.reached = m.frontier[:0], m.reached[:0]
	if m.via[end] == unmatched {
		end, m.mate[end] = m.mate[end], unmatched
	}
	for end != unmatched {
		v := m.via[end]
		m.mate[end], m.mate[v], end = v, end, m.mate[v]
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
