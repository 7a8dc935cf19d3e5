package linkage

import (
	"cmp"
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/fault"
	"github.com/localcc/localcc/internal/base/parallel"
)

// Gone is the number now of a record that is no more.
const Gone = -1

// Earlier is what a previous result was found from.
type Earlier struct {
	Pairs
	// Now is each record's present number, and Components has its component.
	Now, Components []int32
}

// Changes marks the present records that are new, or whose pairs, group or partners' groups are not what they were.
type Changes struct {
	// Touched has them all. Restated leaves out those where only pairs that cannot change an entity differ.
	Touched, Restated []bool
}

// Compare finds the changes from before to after, which must number their groups alike. A pair between two
// components cannot change an entity if isMismatch holds of its score, which must then mean that the pair is no match.
//
// The order of the pairs does not matter, as it compares a 64-bit sum of hashes for each record.
// Rows that are the same at the same place cancel, so a table that has only grown takes one quick pass.
func Compare(before Earlier, after Pairs, isMismatch func(score float64) bool, workers int) (c Changes, err error) {
	now, n := before.Now, after.Records
	if len(now) != before.Records || len(before.Components) != len(now) || slices.ContainsFunc(now, func(v int32) bool { return v < Gone || int(v) >= n }) {
		return c, fault.Invalid("%d earlier records need as many components, and numbers below %d", before.Records, n)
	}
	var errs [2]error
	tables := [2]Pairs{before.Pairs, after}
	if parallel.For(workers, 2, func(_, i int) { errs[i] = tables[i].Check() }); cmp.Or(errs[:]...) != nil {
		return c, cmp.Or(errs[:]...)
	}
	c.Restated = slices.Repeat([]bool{true}, n)
	component, regrouped, renumbered := slices.Repeat([]int32{-1}, n+1), make([]bool, n), false // the first component is of those that are gone
	for old, v := range now {
		if renumbered = renumbered || int(v) != old; v != Gone {
			c.Restated[v], regrouped[v], component[v+1] = false, before.group(int32(old)) != after.group(v), before.Components[old]
		}
	}
	if !renumbered {
		now = nil
	}
	same := commonRows(before.Pairs, after, now)
	var sums [2][]fingerprint
	parallel.For(workers, 2, func(_, i int) { sums[i] = tables[i].fingerprints(same, [2][]int32{now}[i], component, isMismatch) })
	if slices.Contains(regrouped, true) {
		for i, u := range after.Sources {
			v := after.Targets[i]
			c.Restated[u], c.Restated[v] = c.Restated[u] || regrouped[v], c.Restated[v] || regrouped[u]
		}
	}
	c.Touched = make([]bool, n)
	for v := range n {
		c.Restated[v] = c.Restated[v] || regrouped[v] || sums[0][v].deciding != sums[1][v].deciding
		c.Touched[v] = c.Restated[v] || sums[0][v].others != sums[1][v].others
	}
	return c, nil
}

func (p Pairs) group(v int32) int32 {
	if p.Groups == nil {
		return -1
	}
	return max(-1, p.Groups[v])
}

// row returns a pair, with its records renumbered unless numbers is nil, and the bits of its score.
func (p Pairs) row(i int, numbers []int32) (u, v int32, score uint64) {
	if u, v, score = p.Sources[i], p.Targets[i], math.MaxUint64; numbers != nil {
		u, v = numbers[u], numbers[v]
	}
	if p.Scores != nil {
		score = math.Float64bits(p.Scores[i])
	}
	return u, v, score
}

// commonRows counts the rows that both tables start with.
func commonRows(before, after Pairs, now []int32) (count int) {
	for ; count < min(len(before.Sources), len(after.Sources)); count++ {
		if u, v, score := before.row(count, now); u != after.Sources[count] || v != after.Targets[count] {
			break
		} else if _, _, other := after.row(count, nil); score != other {
			break
		}
	}
	return count
}

// fingerprint adds up the hashes of a record's pairs that may decide its entity, and of its others.
type fingerprint struct{ deciding, others uint64 }

// fingerprints returns those of the present records, from a row on. Record v is in component[v+1].
func (p Pairs) fingerprints(from int, numbers, component []int32, isMismatch func(float64) bool) []fingerprint {
	sums := make([]fingerprint, len(component))
	for i := from; i < len(p.Sources); i++ {
		u, v, score := p.row(i, numbers)
		if u == v {
			continue
		}
		hash := mix(mix(uint64(uint32(min(u, v)))<<32|uint64(uint32(max(u, v)))) + score)
		setsSizes := p.Groups != nil && p.Groups[p.Sources[i]] < 0 && p.Groups[p.Targets[i]] < 0
		if p.Scores == nil || setsSizes || !isMismatch(p.Scores[i]) || component[u+1] == component[v+1] {
			sums[u+1].deciding += hash
			sums[v+1].deciding += hash
		} else {
			sums[u+1].others += hash
			sums[v+1].others += hash
		}
	}
	return sums[1:]
}

// mix is the finaliser of SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
