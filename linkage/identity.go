package linkage

import (
	"cmp"
	"slices"

	"github.com/localcc/localcc/graph"
)

// KeepIDs returns an id for each record's entity, given its label and its earlier id, which is
// negative for a new record. An earlier id goes to the entity with most of its records, an entity
// that could have several takes the one that it shares most with, and ties go to the older id and
// the first record. Any other entity gets a fresh id, counted from next.
func KeepIDs(labels []int32, earlier []int64, next int64) []int64 {
	entities := graph.NewPartition(graph.Compact(labels))
	overlaps := findOverlaps(entities, earlier)
	slices.SortFunc(overlaps, func(a, b overlap) int {
		return cmp.Or(cmp.Compare(b.records, a.records), cmp.Compare(a.id, b.id), cmp.Compare(a.entity, b.entity))
	})
	given := slices.Repeat([]int64{-1}, entities.Len())
	taken := make(map[int64]bool, len(overlaps))
	for _, o := range overlaps {
		if given[o.entity] < 0 && !taken[o.id] {
			given[o.entity] = o.id
			taken[o.id] = true
		}
	}
	for c, id := range given {
		if id < 0 {
			given[c] = next
			next++
		}
	}
	return graph.Gather(given, entities.Of)
}

// overlap counts the records of an entity that had one earlier id.
type overlap struct {
	entity, records int32
	id              int64
}

func findOverlaps(entities *graph.Partition, earlier []int64) (overlaps []overlap) {
	var ids []int64
	for c := range int32(entities.Len()) {
		ids = ids[:0]
		for _, v := range entities.Members(c) {
			if earlier[v] >= 0 {
				ids = append(ids, earlier[v])
			}
		}
		slices.Sort(ids)
		for i, id := range ids {
			if i == 0 || id != ids[i-1] {
				overlaps = append(overlaps, overlap{entity: c, id: id})
			}
			overlaps[len(overlaps)-1].records++
		}
	}
	return overlaps
}
