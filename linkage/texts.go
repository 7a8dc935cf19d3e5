package linkage

import (
	"bytes"
	"context"
	"maps"
	"slices"
	"sort"
	"unsafe"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/fault"
	"github.com/localcc/localcc/internal/base/memory"
	"github.com/localcc/localcc/internal/base/parallel"
	"github.com/localcc/localcc/internal/base/vector"
)

// NumberTexts numbers the distinct ids from 0, in ascending order of their bytes. In data, each id is followed by a
// zero byte. It returns the number of each id, and for each number the position of the first id that has it.
//
// It is a sample sort: a sample divides the sorted order into ranges, and each range is small enough to be numbered in
// one thread's cache.
func NumberTexts(ctx context.Context, data []byte, workers int) (numbers, positions []int32, err error) {
	team := parallel.NewTeam(workers)
	t := texts{data: data}
	if err := t.findEnds(); err != nil {
		return nil, nil, err
	}
	ranges := t.deal(ctx, team)
	numbers = memory.Make[int32](len(t.ends))
	distinct := parallel.Map(team, len(ranges), 1, func(r, _ int) []int32 {
		if ctx.Err() != nil {
			return nil
		}
		return t.numberRange(ranges[r], numbers)
	})
	before := make([]int32, len(ranges)+1)
	for r := range ranges {
		before[r+1] = before[r] + int32(len(distinct[r]))
	}
	team.For(len(ranges), func(_, r int) {
		for _, i := range ranges[r] {
			numbers[i] += before[r]
		}
	})
	return numbers, slices.Concat(distinct...), ctx.Err()
}

type texts struct {
	data []byte
	ends []int // of each id in data
}

func (t *texts) findEnds() error {
	count := bytes.Count(t.data, []byte{0})
	if count > graph.MaxVertices {
		return fault.Invalid("at most %d ids can be numbered, got %d", graph.MaxVertices, count)
	}
	t.ends = memory.Make[int](count)
	start := 0
	for i := range t.ends {
		t.ends[i] = start + bytes.IndexByte(t.data[start:], 0)
		start = t.ends[i] + 1
	}
	return nil
}

func (t *texts) start(i int32) int {
	if i == 0 {
		return 0
	}
	return t.ends[i-1] + 1
}

// at returns an id without a copy.
func (t *texts) at(i int32) string {
	start := t.start(i)
	return unsafe.String(&t.data[start], t.ends[i]-start)
}

const (
	// textsPerRange is about how many ids fit in the cache of one core.
	textsPerRange = 50_000
	// samplesPerRange is enough to make the ranges about equally large.
	samplesPerRange = 16
)

// deal divides the ids into ascending ranges, and returns the positions of those in each. Equal ids share a range.
func (t *texts) deal(ctx context.Context, team *parallel.Team) (ranges [][]int32) {
	var sample, splitters []string
	for i := 0; i < len(t.ends); i += textsPerRange / samplesPerRange {
		sample = append(sample, t.at(int32(i)))
	}
	slices.Sort(sample)
	for i := samplesPerRange; i < len(sample); i += samplesPerRange {
		splitters = append(splitters, sample[i])
	}
	rangeOf := memory.Make[int32](len(t.ends))
	team.Blocks(len(t.ends), textsPerRange, func(_, lo, hi int) {
		for i := lo; i < hi && ctx.Err() == nil; i++ {
			rangeOf[i] = int32(sort.SearchStrings(splitters, t.at(int32(i))))
		}
	})
	counts := make([]int, len(splitters)+1)
	for _, r := range rangeOf {
		counts[r]++
	}
	room := memory.Make[int32](len(rangeOf))
	for _, count := range counts {
		ranges = append(ranges, room[:0:count])
		room = room[count:]
	}
	for i, r := range rangeOf {
		ranges[r] = append(ranges[r], int32(i))
	}
	return ranges
}

// numberRange numbers the ids at some positions from 0, and returns a position for each number.
func (t *texts) numberRange(positions, numbers []int32) (distinct []int32) {
	const ahead = 16
	firstAt := map[string]int32{}
	firsts := make([]int32, len(positions))
	for k, i := range positions {
		if k+ahead < len(positions) {
			vector.Prefetch(t.ends, positions[k+ahead:][:1])
			vector.Prefetch(t.data[t.start(positions[k+ahead/2]):], []int32{0})
		}
		first, seen := firstAt[t.at(i)]
		if !seen {
			first = int32(k)
			firstAt[t.at(i)] = first
		}
		firsts[k] = first
	}
	numberOf := make([]int32, len(positions)) // for the first of equal ids
	for _, text := range slices.Sorted(maps.Keys(firstAt)) {
		numberOf[firstAt[text]] = int32(len(distinct))
		distinct = append(distinct, positions[firstAt[text]])
	}
	for k, i := range positions {
		numbers[i] = numberOf[firsts[k]]
	}
	return distinct
}
