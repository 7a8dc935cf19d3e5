package multilevel

import (
	"math/bits"

	"github.com/localcc/localcc/internal/base/vector"
)

// links lists surpluses, each with the cluster that it leads to.
type links struct {
	clusters  []int32
	surpluses []float64
}

func (l links) first(count int) links { return links{l.clusters[:count], l.surpluses[:count]} }

// tally adds up surpluses by cluster. Its table is sized by the lists being added and not by the graph, so that it
// stays in the fastest cache. Its loops avoid branches, which the processor could not predict.
type tally struct {
	scratch links

	// keys and sums are an open hash table. A key is a cluster plus 1, or 0 for a free place.
	keys []uint32
	sums []float64
	// shift turns a 32-bit hash into a place.
	shift uint32
	// used lists the places that are taken.
	used []uint32
}

// room returns scratch space for so many links.
func (t *tally) room(count int) links {
	if len(t.scratch.clusters) < count {
		t.scratch = links{make([]int32, 2*count), make([]float64, 2*count)}
	}
	return t.scratch.first(count)
}

// gather returns the pairs at v that leave its cluster, in the scratch space, and the sum of the surpluses of all its
// pairs.
func (t *tally) gather(l *level, v int32, labels []int32) (outward links, all float64) {
	neighbors, surplus := l.pairs(v)
	surplus = surplus[:len(neighbors)]
	room := t.room(len(neighbors))
	clusters, surpluses := room.clusters, room.surpluses[:len(room.clusters)]
	own, shift := labels[v], l.shift
	count := uint64(0)
	for i, u := range neighbors {
		cluster, pair := labels[u], surplus[i]+shift
		clusters[count], surpluses[count] = cluster, pair
		count += vector.Bit(cluster != own)
		all += pair
	}
	return room.first(int(count)), all
}

const (
	// leastPlaces is the least size of the table. It makes collisions rare among the few clusters of most vertices.
	leastPlaces = 1024
	// placesPerCluster keeps the table sparse, and so its probes short, when there are many clusters.
	placesPerCluster = 4
)

// reserve readies the empty table for so many clusters.
func (t *tally) reserve(clusters int) {
	log := bits.Len(uint(leastPlaces - 1 + placesPerCluster*clusters))
	t.shift = uint32(32 - log)
	if places := 1 << log; len(t.keys) < places {
		t.keys = make([]uint32, places)
		t.sums = make([]float64, places)
		t.used = make([]uint32, 0, places/placesPerCluster+1)
	}
}

// add adds links to the sums of their clusters.
func (t *tally) add(added links) {
	const golden = 0x9e3779b1 // Fibonacci hashing spreads consecutive numbers evenly
	keys, sums, used := t.keys, t.sums[:len(t.keys)], t.used[:cap(t.used)]
	shift, count := t.shift&31, uint64(len(t.used))
	surpluses := added.surpluses[:len(added.clusters)]
	for i, cluster := range added.clusters {
		key := uint32(cluster) + 1
		place := key * golden >> shift
		found := keys[place]
		for uint64(found)*uint64(found^key) != 0 { // neither free nor this key
			place = (place + 1) & (^uint32(0) >> shift)
			found = keys[place]
		}
		keys[place] = key
		sums[place] += surpluses[i]
		used[count] = place
		count += vector.Bit(found == 0)
	}
	t.used = used[:count]
}

// drain empties the table into a list that has room for it, in the order in which the clusters came.
// It returns the part that it has filled.
func (t *tally) drain(into links) links {
	into = into.first(len(t.used))
	keys, sums := t.keys, t.sums[:len(t.keys)]
	for i, place := range t.used {
		into.clusters[i], into.surpluses[i] = int32(keys[place]-1), sums[place]
		keys[place], sums[place] = 0, 0
	}
	t.used = t.used[:0]
	return into
}
