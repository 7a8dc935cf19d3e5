package minimax

import (
	"math/rand/v2"
	"slices"
)

// strategy is how a tree branches. The best one depends on the graph, and can be a hundred times quicker than the
// next. But a strategy that is good for one level is good for the level above.
type strategy struct {
	// root is the hub at which the first cluster opens.
	root int32
	// assignedFirst is how many members the open clusters must have before the first trial.
	assignedFirst int
	// lpRange is how far below 0 the LP's height may go, as a share of the root's cap.
	lpRange float64
	// A hub that is out of every open cluster opens its own, once its load leaves it less than openingSlack of its cap.
	openingSlack float64
	// loadWeight weighs a hub's load against its error inside a cluster, when hubs are ranked.
	loadWeight float64
}

// The choices for the fields of a strategy. The first of each suits most graphs, and the others win on some.
var (
	// Few suit a graph where one hub is the obstacle, and many suit one where hubs compete for members.
	assignedFirstChoices = []int{3, 1, 2, 5, 8}
	// A wide range tells branchings apart, and a narrow one makes probes quick.
	lpRangeChoices = []float64{1, 0.15, 0.02}
	// With more slack, hubs compete for members sooner. But each open cluster slows the LP.
	openingSlackChoices = []float64{0.2, 0, 0.4}
	// A hub with a high load tends to refute nodes soonest.
	loadWeightChoices = []float64{2, 1, 4}
)

func firstStrategy(root int32) strategy {
	return strategy{
		root:          root,
		assignedFirst: assignedFirstChoices[0],
		lpRange:       lpRangeChoices[0],
		openingSlack:  openingSlackChoices[0],
		loadWeight:    loadWeightChoices[0],
	}
}

// varied returns a strategy that differs in one or two fields.
func (s strategy) varied(roots []int32, rng *rand.Rand) strategy {
	changed := s
	changed.changeOneField(roots, rng)
	if changed != s && rng.IntN(2) == 0 {
		return changed
	}
	changed.changeOneField(roots, rng)
	for changed == s {
		changed.changeOneField(roots, rng)
	}
	return changed
}

// changeOneField draws a field, and a value for it. The first roots are the most likely.
func (s *strategy) changeOneField(roots []int32, rng *rand.Rand) {
	switch rng.IntN(5) {
	case 0:
		s.root = roots[min(rng.IntN(len(roots)), rng.IntN(len(roots)))]
	case 1:
		s.assignedFirst = another(assignedFirstChoices, s.assignedFirst, rng)
	case 2:
		s.lpRange = another(lpRangeChoices, s.lpRange, rng)
	case 3:
		s.openingSlack = another(openingSlackChoices, s.openingSlack, rng)
	default:
		s.loadWeight = another(loadWeightChoices, s.loadWeight, rng)
	}
}

// another draws one of the choices other than the present one.
func another[T comparable](choices []T, present T, rng *rand.Rand) T {
	return choices[(slices.Index(choices, present)+1+rng.IntN(len(choices)-1))%len(choices)]
}
