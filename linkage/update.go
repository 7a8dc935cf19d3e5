package linkage

import (
	"cmp"
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/fault"
	"github.com/localcc/localcc/internal/base/parallel"
)

// Gone stands in Earlier.Now for a record that has been removed.
const Gone = -1

// Earlier is what a previous result was found from.
type Earlier struct {
	Pairs
	// Now is each earlier record's present number, or Gone. Components is the component that it was solved in.
	Now, Components []int32
}

// Changes marks present records, by their present numbers.
type Changes struct {
	// Touched marks each record that is new, or whose pairs, group or partners' groups are not what they were.
	// Restated is the same, but leaves a record out if it differs only in pairs that cannot change an entity.
	Touched, Restated []bool
}

// Compare finds the changes from before to after, which must number their groups alike. It takes a mismatch between
// two earlier components as unable to change an entity. So isMismatch may hold only for a score that makes its
// pair a mismatch, whatever other scores the pair has.
//
// The order of the pairs does not matter, as it compares a 64-bit sum of hashes for each record.
// It skips the rows that both tables start with, so a table that has only grown takes one quick pass.
func Compare(before Earlier, after Pairs, isMismatch func(score float64) bool, workers int) (Changes, error) {
	n := after.Records
	if err := before.checkNumbers(n); err != nil {
		return Changes{}, err
	}
	tables := [2]Pairs{before.Pairs, after}
	var errs [2]error
	team := parallel.NewTeam(max(1, workers))
	team.For(2, func(_, i int) { errs[i] = tables[i].Check() })
	if err := cmp.Or(errs[:]...); err != nil {
		return Changes{}, err
	}

	restated := slices.Repeat([]bool{true}, n) // stays set for the new records
	regrouped := make([]bool, n)
	component := slices.Repeat([]int32{-1}, n+1) // of record v at v+1, so that Gone has an entry; -1 if it had none
	var numbers [2][]int32                       // by table: its records' present numbers, or nil if they are the same
	for old, v := range before.Now {
		if int(v) != old {
			numbers[0] = before.Now
		}
		if v != Gone {
			regrouped[v] = before.group(int32(old)) != after.group(v)
			restated[v] = regrouped[v]
			component[v+1] = before.Components[old]
		}
	}
	if slices.Contains(regrouped, true) {
		for i, u := range after.Sources {
			v := after.Targets[i]
			restated[u] = restated[u] || regrouped[v]
			restated[v] = restated[v] || regrouped[u]
		}
	}

	common := commonRows(before.Pairs, after, numbers[0])
	var sums [2][]fingerprint
	team.For(2, func(_, i int) {
		sums[i] = tables[i].fingerprints(common, numbers[i], component, isMismatch)
	})
	touched := make([]bool, n)
	for v := range n {
		restated[v] = restated[v] || sums[0][v].deciding != sums[1][v].deciding
		touched[v] = restated[v] || sums[0][v].others != sums[1][v].others
	}
	return Changes{Touched: touched, Restated: restated}, nil
}

// checkNumbers checks Now and Components, given that there are now n records.
func (e Earlier) checkNumbers(n int) error {
	outOfRange := func(v int32) bool { return v < Gone || int(v) >= n }
	if len(e.Now) != e.Records || len(e.Components) != e.Records || slices.ContainsFunc(e.Now, outOfRange) {
		return fault.Invalid("%d earlier records need as many components, and numbers below %d", e.Records, n)
	}
	return nil
}

// group is v's group, or -1 if it is free.
func (p Pairs) group(v int32) int32 {
	if p.Groups == nil {
		return -1
	}
	return max(-1, p.Groups[v])
}

// row returns a pair, with its records renumbered unless numbers is nil, and the bits of its score.
func (p Pairs) row(i int, numbers []int32) (u, v int32, score uint64) {
	u, v = p.Sources[i], p.Targets[i]
	if numbers != nil {
		u, v = numbers[u], numbers[v]
	}
	if p.Scores == nil {
		return u, v, math.MaxUint64
	}
	return u, v, math.Float64bits(p.Scores[i])
}

// commonRows counts the rows that both tables start with.
func commonRows(before, after Pairs, now []int32) int {
	shorter := min(len(before.Sources), len(after.Sources))
	for i := range shorter {
		oldU, oldV, oldScore := before.row(i, now)
		u, v, score := after.row(i, nil)
		if u != oldU || v != oldV || score != oldScore {
			return i
		}
	}
	return shorter
}

// fingerprint has two sums of hashes for a record: of its pairs that may change an entity, and of its other pairs.
type fingerprint struct{ deciding, others uint64 }

// fingerprints returns the fingerprint of each present record, over the rows from a given one on.
// Record v is in component[v+1].
func (p Pairs) fingerprints(from int, numbers, component []int32, isMismatch func(float64) bool) []fingerprint {
	sums := make([]fingerprint, len(component))
	for i := from; i < len(p.Sources); i++ {
		u, v, score := p.row(i, numbers)
		if u == v {
			continue
		}
		hash := mix(mix(uint64(uint32(min(u, v)))<<32|uint64(uint32(max(u, v)))) + score)
		// Even a mismatch matters between two free records, as it gives them their sizes.
		if p.Scores == nil || p.bothFree(i) || !isMismatch(p.Scores[i]) || component[u+1] == component[v+1] {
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
