package param

// Local moving, for totals. Temperatures are in pairs of typical weight.
const ()

// The multilevel search.
const (
	// MultilevelWork, for each unit of size, lets an iteration finish: it makes some thirty passes.
	MultilevelWork = 600
	// MultilevelGain is the share of the total that a round must gain for another to follow.
	MultilevelGain = 0.002
	// TangentFloor, a share of the mean slope, is added to each, as a vertex without errors would otherwise not count.
	TangentFloor = 0.25
	// A norm gets a round for each TangentRoundWork of its effort for each unit of size.
	TangentRoundWork = 200
)

// Iterated local search, for every other objective. No one setting suits all
// graphs, so each iteration draws its own from the ranges here.
const ()

// The method of multipliers. Each start draws its own settings from the ranges here.
const (
	// A start ends after StaleSweeps without a gain, or PromisingSweeps if it is within PromisingShare of the best peak.
	StaleSweeps, PromisingSweeps, PromisingShare = 12, 24, 0.02
	// With fewer sweeps the multipliers do not settle, and more gain nothing. Each takes about CappedSweepWork for a unit of size.
	CappedSweepWork = 25
	// ReweightedWork, for each unit of size, lets a descent under them finish. It needs an effort of as much.
	ReweightedWork = 1000
)
