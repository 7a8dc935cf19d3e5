package search

import (
	"slices"

	"github.com/localcc/localcc/graph"
)

// weightSample is how many vertices give the typical weight. The median of so many is steady.
const weightSample = 1000

// TypicalWeight is the scale of a graph's weights, in which the searches state their temperatures.
// It is the median, over a sample of the vertices, of the mean weight of a vertex's positive pairs.
func TypicalWeight(g *graph.Graph) float64 {
	var sample []float64
	stride := int32(1 + g.N()/weightSample)
	for v := int32(0); int(v) < g.N(); v += stride {
		if g.Positive(v) <= 0 {
			continue
		}
		_, weights := g.Neighbors(v)
		positives := 0.0
		for _, w := range weights {
			if w > 0 {
				positives++
			}
		}
		sample = append(sample, g.Positive(v)/positives)
	}
	if len(sample) == 0 {
		return 1
	}
	slices.Sort(sample)
	return sample[len(sample)/2]
}
