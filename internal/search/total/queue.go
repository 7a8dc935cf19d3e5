package total

import "github.com/localcc/localcc/internal/search"

// queue is a first-in, first-out queue that holds each vertex at most once.
type queue struct {
	ring   []int32
	head   int
	length int
	holds  []bool // by vertex
}

func newQueue(n int) queue { return queue{ring: make([]int32, n), holds: make([]bool, n)} }

// fill makes the queue all the vertices, in random order.
func (q *queue) fill(rng *search.Random) {
	for v := range q.ring {
		q.ring[v] = int32(v)
		q.holds[v] = true
	}
	q.head = 0
	q.length = len(q.ring)
	rng.Shuffle(q.ring)
}

func (q *queue) push(v int32) {
	if !q.holds[v] {
		q.ring[(q.head+q.length)%len(q.ring)] = v
		q.holds[v] = true
		q.length++
	}
}

func (q *queue) first() int32 { return q.ring[q.head] }

func (q *queue) dropFirst() {
	q.holds[q.first()] = false
	q.head = (q.head + 1) % len(q.ring)
	q.length--
}
