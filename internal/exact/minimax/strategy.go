package minimax

import (
	"math/bits"
	"math/rand/v2"
	"slices"
)

// strategy is how a tree branches. The best one depends on the graph, and can be a hundred times
// quicker than the next, but what is good for one level is good for the one above.
type strategy struct {
	// root is the vertex at which the first cluster opens.
	root int32
	// lead is how many vertices are assigned before the first trial, and patience the nodes that it gets.
	lead, patience int
	// floor is how far below the caps the LP goes, as a share of the root's.
	floor float64
	// opening is the share of its cap that a vertex outside every cluster may have left, and still open its own.
	opening float64
	// competition weighs a hub's pairs into the open clusters against its error inside one.
	competition float64
}

func firstStrategy(root int32) strategy {
	return strategy{root, Leads[0], TrialNodes[0], Floors[0], Openings[0], Competitions[0]}
}

// varied returns a strategy that differs in one or two ways. The first roots are the most likely.
func (s strategy) varied(roots []int32, rng *rand.Rand) strategy {
	for changed, tries := s, 0; ; tries++ {
		switch draw := rng.Float64(); {
		case draw < RootVariation:
			changed.root = roots[min(rng.IntN(len(roots)), rng.IntN(len(roots)))]
		case draw < RootVariation+LeadVariation:
			changed.lead = other(Leads, changed.lead, rng)
		case draw < RootVariation+LeadVariation+FloorVariation:
			changed.floor = other(Floors, changed.floor, rng)
		default:
			switch rng.IntN(3) {
			case 0:
				changed.patience = other(TrialNodes, changed.patience, rng)
			case 1:
				changed.opening = other(Openings, changed.opening, rng)
			default:
				changed.competition = other(Competitions, changed.competition, rng)
			}
		}
		if changed != s && (tries > 0 || rng.IntN(2) == 0) {
			return changed
		}
	}
}

func other[T comparable](choices []T, now T, rng *rand.Rand) T {
	return choices[(slices.Index(choices, now)+1+rng.IntN(len(choices)-1))%len(choices)]
}

// luby is the sequence 1, 1, 2, 1, 1, 2, 4 ... of Luby, Sinclair and Zuckerman (1993), from i = 1. Restarts
// of these lengths lose only a logarithm against the best length, which is not known.
func luby(i uint) int64 {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len(i)-1) - 1
	}
	return int64(i+1) / 2
}
