package param

// Destructive bounds.
const ()

// The strategies of the minimax tree. The first of each list suits most graphs, and the others win on some.
var ()

// The minimax tree.
const ()

// The LP of a node. Heights are in pairs of typical weight.
const ()

// BacktrackingWork is for all levels of a whole graph: enough to decide a path, and little lost on another.
var BacktrackingWork = Budget{Fixed: 2e7, SmallPerSize: 20_000, PerSize: 400}

// Backtracking, and the parts around the worst vertices.
const (
	// It tries BacktrackingLevels of a whole graph, and gets BacktrackingShare of a part's work before the tree does.
	BacktrackingLevels = 8
	// A part starts with FirstPeakPartSize vertices and PeakPartWork. It shrinks faster than it grows, as one that fails costs most.
	FirstPeakPartSize, PeakPartWork, PeakPartGrowth, PeakPartShrinkage = 30, 1e6, 1.15, 1.4
	// Parts wait FirstPeakPartWait rounds, in which the search gains more. After each round
	// without a gain they wait one more between rounds, and a part gets PeakPartWork more.
	FirstPeakPartWait = 3
	// LowPartLevel is the share of the gap that a modest part aims at.
	LowPartLevel = 0.1
)
