package search

import (
	"slices"

	"github.com/localcc/localcc/graph"
)

// TypicalWeight is the median of a sample of the vertices' mean positive weights.
func TypicalWeight(g *graph.Graph) float64 {
	var sample []float64
	for v := int32(0); int(v) < g.N(); v += int32(1 + g.N()/ScaleSample) {
		if _, weights := g.Neighbors(v); g.Positive(v) > 0 {
			positives := 0.0
			for _, w := range weights {
				if w > 0 {
					positives++
				}
			}
			sample = append(sample, g.Positive(v)/positives)
		}
	}
	if len(sample) == 0 {
		return 1
	}
	slices.Sort(sample)
	return sample[len(sample)/2]
}
