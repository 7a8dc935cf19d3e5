package param

// Records. Weights are in log odds.
const (
	// EnumeratedAtOnce vertices have so few partitions that a descent first would take longer.
	EnumeratedAtOnce = 6
	// A total that is still open gets RecordsProofWork for each unit of size, up to a size that takes some
	// hundredths of a second. Few are open, and most of those need a small part of it.
	RecordsProofWork, MostProvenRecordsSize = 30_000, 2000
	// A component of SharedComponentSize gets all the threads; smaller ones get one each.
	SharedComponentSize = 50_000
)

// Confidence. These are round numbers from a coarse grid on the benchmark's sets.
const ()

// Communities.
const (
	// The shares of a time limit for the search of a resolution, then for modularity, and at the end for the worst error.
	ResolutionTimeShare, ModularityTimeShare, LowerWorstTimeShare = 0.5, 0.5, 0.15
	// The resolution moves by ResolutionStride until the number of communities is between two, and is then
	// bisected to ResolutionPrecision, below which chance decides the number. ResolutionSteps reach any useful one.
	ResolutionStride, ResolutionPrecision, ResolutionSteps = 4, 1.05, 24
	// LowerWorstCost is the share of the value that may be given up for a lower worst error. Clusterings
	// that close are equally accurate, and differ in the worst error by about a tenth.
	LowerWorstCost = 0.01
	// LowerWorstShare of the effort goes to each try.
	LowerWorstShare = 0.5
)

// The curve of the worst error against the total.
const (
	// Of a time limit, TotalEndTimeShare goes to the least total, and WorstEndTimeShare of the rest to the least worst error.
	TotalEndTimeShare, WorstEndTimeShare = 0.25, 0.5
	// The levels between are traced so many times, each with TraceShare of a call's effort. Ten times as much gains 0.2 %.
	Traces, TraceShare = 2, 0.2
	// A trace has LeastCurveLevels however few points are wanted, as each level needs a start that is near.
	// Past MostCurvePoints, the levels are no further apart than the searches' own luck.
	LeastCurveLevels, MostCurvePoints = 12, 200
	// KeptPerLevel points are kept from one trace to the next, as each holds a clustering.
	KeptPerLevel = 2
	// A slack gets SlackTraces of SlackLevels, each within a step of the last. Each has SlackShare of a call's effort.
	SlackTraces, SlackLevels, SlackShare = 3, 6, 0.15
)

// LowerWorstBy holds the shares by which the worst error is tried below that of the highest
// modularity, until one succeeds. Going further costs accuracy on graphs with hubs.
var LowerWorstBy = []float64{0.1, 0.05, 0.02}
