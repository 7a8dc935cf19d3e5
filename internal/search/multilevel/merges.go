package multilevel

import (
	"slices"

	"github.com/localcc/localcc/graph"
)

const (
	// sampledVertices is enough to notice a kind of cluster that holds only a few in a thousand of all vertices.
	sampledVertices = 1000
	// mostSampledMembers is the largest cluster to examine, so that the sample is much quicker than the coarser levels
	// that it may make unnecessary.
	mostSampledMembers = 100
)

// mergesMayGain reports whether merging clusters may gain more than leastGain, judging by the clusters of a sample of
// the vertices. It is true of any small level, and whenever the sample meets a large cluster. The caller must have
// loaded labels into s.clustering.
func (s *Search) mergesMayGain(l *level, labels []int32, leastGain float64) bool {
	if leastGain <= 0 || l.n() <= cachedVertices {
		return true
	}
	clusters := graph.NewPartition(slices.Clone(labels))
	w, masses := s.worker(0), s.clustering.masses
	gainPerVertex := 0.0
	for range sampledVertices {
		v := s.rng.Below(l.n())
		members := clusters.Members(clusters.Of[v])
		if len(members) > mostSampledMembers {
			return true
		}
		gainPerVertex += w.bestMerge(l, members, labels, masses) / float64(len(members)*sampledVertices)
	}
	return gainPerVertex*float64(l.n())/2 > leastGain // each merge is seen from both of its clusters
}

// bestMerge is the most that a cluster gains by joining another, or 0.
func (w *worker) bestMerge(l *level, members, labels []int32, masses []mass) (gain float64) {
	degrees := 0
	for _, v := range members {
		degrees += l.degree(v)
	}
	w.reserve(degrees)
	for _, v := range members {
		outward, _ := w.gather(l, v, labels)
		w.add(outward)
	}
	own, sums := masses[labels[members[0]]], w.drain(w.room(degrees))
	for i, cluster := range sums.clusters {
		gain = max(gain, sums.surpluses[i]-own.repulsion(masses[cluster]))
	}
	return gain
}
