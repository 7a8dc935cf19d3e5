package linkage

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestTextsAreNumberedInAscendingOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, size := range []struct{ count, kinds int }{{0, 1}, {1, 1}, {50, 7}, {160_000, 2}, {160_000, 40_000}} {
		ids := make([]string, size.count)
		var data []byte
		for i := range ids {
			ids[i] = strings.TrimPrefix(strconv.FormatInt(int64(rng.IntN(size.kinds)), 36), "0") // some are empty
			data = append(append(data, ids[i]...), 0)
		}
		numbers, positions, err := NumberTexts(t.Context(), data, 0)
		want := slices.Compact(slices.Sorted(slices.Values(ids)))
		if err != nil || len(positions) != len(want) || len(numbers) != len(ids) {
			t.Fatalf("%v: got %d numbers for %d ids, and %v", size, len(positions), len(numbers), err)
		}
		for i, number := range numbers {
			if want[number] != ids[i] || ids[positions[number]] != ids[i] {
				t.Fatalf("%v: %q has the number %d", size, ids[i], number)
			}
		}
	}
}
