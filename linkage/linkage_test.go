package linkage

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/brute"
)

func TestAWeightIsFiniteSignedByTheThresholdAndMonotone(t *testing.T) {
	values := []float64{-1e300, -800, -3, -0.5, 0, 1e-300, 0.001, 0.3, 0.5, 0.999, 1, 1.5, 2, 85, 800, 1e300}
	for scale := Similarity; scale <= Distance; scale++ {
		for _, threshold := range values {
			scoring, previous := Scoring{scale, threshold}, math.Inf(-1)
			for _, score := range values {
				if scoring.Check(Pairs{Records: 2, Sources: []int32{0}, Targets: []int32{1}, Scores: []float64{score}}) != nil {
					continue
				}
				weight, matches := scoring.Weight(score), score >= threshold
				if math.IsNaN(weight) || math.IsInf(weight, 0) || weight == 0 {
					t.Fatalf("%v: %v weighs %v", scoring, score, weight)
				}
				if scale == Distance {
					weight, matches = -weight, score > threshold
				}
				if weight > 0 != matches || weight < previous {
					t.Fatalf("%v: %v weighs %v, after %v", scoring, score, weight, previous)
				}
				previous = weight
			}
		}
	}
}

func drawPairs(rng *rand.Rand, n int) Pairs {
	p := Pairs{Records: n}
	for range rng.IntN(n) {
		p.Sources, p.Targets = append(p.Sources, rng.Int32N(int32(n))), append(p.Targets, rng.Int32N(int32(n)))
		p.Scores = append(p.Scores, brute.Pick(rng, 0.2, 0.9))
	}
	return p
}

// evidence lists a record's pairs in a fixed order, with the records renumbered.
func evidence(p Pairs, v int32, numbers []int32) (list [][2]float64) {
	for i, u := range p.Sources {
		if w := p.Targets[i]; u != w && (u == v || w == v) {
			list = append(list, [2]float64{float64(numbers[u+w-v]), p.Scores[i]})
		}
	}
	slices.SortFunc(list, func(a, b [2]float64) int { return slices.Compare(a[:], b[:]) })
	return list
}

func TestCompareMarksJustTheRecordsWithOtherEvidence(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(3000)) {
		n := 2 + rng.IntN(12)
		before, after, now := drawPairs(rng, n), Pairs{Records: n + 1}, graph.Singletons(n)
		if seed%2 == 0 {
			rng.Shuffle(n, func(i, j int) { now[i], now[j] = now[j], now[i] })
			now[0] = Gone
		}
		for k, i := range rng.Perm(len(before.Sources)) {
			if seed%3 > 0 {
				i = k
			}
			if u, v := now[before.Sources[i]], now[before.Targets[i]]; min(u, v) >= 0 && rng.IntN(8) > 0 {
				after.Sources, after.Targets, after.Scores = append(after.Sources, u), append(after.Targets, v), append(after.Scores, before.Scores[i])
			}
		}
		extra := drawPairs(rng, 3)
		after.Sources, after.Targets = append(after.Sources, extra.Sources...), append(after.Targets, extra.Targets...)
		after.Scores = append(after.Scores, extra.Scores...)
		components := make([]int32, n)
		for v := range components {
			components[v] = rng.Int32N(3)
		}
		changes, err := Compare(Earlier{before, now, components}, after, Scoring{Threshold: 0.5}.IsMismatch, 2)
		if err != nil {
			t.Fatal(err)
		}
		for v := range int32(n + 1) {
			old := int32(slices.Index(now, v))
			was, is := evidence(before, old, now), evidence(after, v, graph.Singletons(n+1))
			touched := old < 0 || !slices.Equal(was, is)
			isIdle := func(pair [2]float64) bool {
				other := slices.Index(now, int32(pair[0]))
				return pair[1] < 0.5 && (pair[0] == Gone || other < 0 || components[other] != components[old])
			}
			restated := old < 0 || !slices.Equal(slices.DeleteFunc(was, isIdle), slices.DeleteFunc(is, isIdle))
			if changes.Touched[v] != touched || changes.Restated[v] != restated {
				t.Fatalf("seed %d: record %d is marked %v and %v", seed, v, changes.Touched[v], changes.Restated[v])
			}
		}
	}
}

func TestAnIDGoesToTheLargestOverlapAndIsNeverGivenTwice(t *testing.T) {
	labels, earlier := []int32{5, 5, 5, 2, 2, 7, 7, 7, 9}, []int64{3, 4, 4, 4, -1, 1, 0, -1, -1}
	if got, want := KeepIDs(labels, earlier, 10), []int64{4, 4, 4, 10, 10, 0, 0, 0, 11}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
