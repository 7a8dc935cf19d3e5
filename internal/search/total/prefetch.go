package total

import "github.com/localcc/localcc/internal/base/vector"

// In a graph that does not fit in cache, a move mostly waits for memory. The methods here start those reads early.

// firstLines are the places in a row of neighbours at which its first two cache lines start.
var firstLines = []int32{0, 16}

// lookAhead asks memory for what the next three vertices in the queue will read: the third's neighbours, the labels
// of the second's, and the clusters of the first's. So each read finds the one that it depends on in cache.
func (s *LocalMoving) lookAhead() {
	neighborsOf := func(place int) []int32 {
		neighbors, _ := s.g.Neighbors(s.queue.behind(place))
		return neighbors
	}
	vector.Prefetch(neighborsOf(3), firstLines)
	vector.Prefetch(s.labels, neighborsOf(2))
	s.upcoming = s.upcoming[:0]
	for _, u := range neighborsOf(1) {
		s.upcoming = append(s.upcoming, s.labels[u])
	}
	vector.Prefetch(s.clusters, s.upcoming)
}

// prefetch reads the clusters of some vertices. Without a branch between them, the reads wait for memory together.
// It serves the moves that have no queue for lookAhead to read: those of an annealing, and of whole cells.
func (s *LocalMoving) prefetch(vertices []int32) {
	labels, clusters := s.labels, s.clusters
	sum := 0
	for _, u := range vertices {
		sum += clusters[labels[u]].count
	}
	s.prefetched = sum
}
