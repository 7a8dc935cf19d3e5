package rounding

import (
	"container/heap"
	"slices"

	"github.com/localcc/localcc/graph"
)

// Role selects the vertices that play a part in a rounding.
type Role func(v int32) bool

// Everyone is the Role of all vertices.
func Everyone(int32) bool { return true }

// Pool is the set S of unclustered vertices, with a pivot score for each that
// is kept up to date as vertices leave. Scores are integers, so updates are exact.
type Pool struct {
	x       *graph.Metric
	labels  []int32 // -1 for the vertices of S
	witness Role
	worth   func(distance float64) int64
	score   []int64
	queue   candidates
}

// NewPool starts with S as all vertices. The score of a pivot is the sum of
// worth over the witnesses in S.
func NewPool(x *graph.Metric, pivot, witness Role, worth func(distance float64) int64) *Pool {
	n := len(x.Near)
	s := &Pool{
		x:       x,
		labels:  slices.Repeat([]int32{-1}, n),
		witness: witness,
		worth:   worth,
		score:   make([]int64, n),
	}
	for u := range int32(n) {
		for _, e := range x.Near[u] {
			if witness(e.To) {
				s.score[u] += worth(e.Distance)
			}
		}
		if pivot(u) {
			s.queue = append(s.queue, candidate{u, s.score[u]})
		}
	}
	heap.Init(&s.queue)
	return s
}

// Pivots yields the best pivot in S, the lowest vertex among equals, until none
// is left. The loop's body must Output it.
func (s *Pool) Pivots(yield func(u int32) bool) {
	for len(s.queue) > 0 {
		switch top := &s.queue[0]; {
		case s.labels[top.vertex] >= 0:
			heap.Pop(&s.queue)
		case top.score != s.score[top.vertex]: // scores only fall, so stale ones can wait until they surface
			top.score = s.score[top.vertex]
			heap.Fix(&s.queue, 0)
		default:
			if !yield(top.vertex) {
				return
			}
		}
	}
}

// Ball returns the vertices of S - {u} within radius of u.
func (s *Pool) Ball(u int32, radius float64) (ball []graph.Near) {
	for _, e := range s.x.Near[u] {
		if e.Distance <= radius && s.labels[e.To] < 0 {
			ball = append(ball, e)
		}
	}
	return ball
}

// Output makes a cluster of u and the others, and takes them out of S.
func (s *Pool) Output(u int32, others []graph.Near) {
	for _, member := range append(others, graph.Near{To: u}) {
		s.labels[member.To] = u
		if s.witness(member.To) {
			for _, e := range s.x.Near[member.To] {
				s.score[e.To] -= s.worth(e.Distance)
			}
		}
	}
}

// Labels returns the clusters, with what is left of S as singletons.
func (s *Pool) Labels() []int32 {
	for v, c := range s.labels {
		if c < 0 {
			s.labels[v] = int32(v)
		}
	}
	graph.Renumber(s.labels)
	return s.labels
}

type candidate struct {
	vertex int32
	score  int64
}

// candidates is a heap with the best pivot on top.
type candidates []candidate

func (c candidates) Len() int      { return len(c) }
func (c candidates) Swap(i, j int) { c[i], c[j] = c[j], c[i] }
func (c *candidates) Push(x any)   { *c = append(*c, x.(candidate)) }

func (c candidates) Less(i, j int) bool {
	return c[i].score > c[j].score || c[i].score == c[j].score && c[i].vertex < c[j].vertex
}

func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}
