// Package param holds every tuning parameter, with its reason. They trade time
// for quality: no value of any of them makes a bound or a proof wrong. The margins
// for rounding error, on which proofs do rest, stand beside the code that they guard.
//
// Work is counted in units of about a nanosecond (see package effort). The size of
// a problem is its listed pairs plus twice its vertices. A step is what one wrong
// pair of typical weight adds to a vertex's weighted error.
package param

import "math"

// Budget is work that grows with the size of a problem: a fixed part, which a
// small problem gets only at the rate SmallPerSize if that is set, and a part in
// proportion, up to MostScaled if that is set.
type Budget struct{ Fixed, SmallPerSize, PerSize, MostScaled int64 }

// For returns the work for a problem of this size.
func (b Budget) For(size int64) int64 {
	fixed, scaled := b.Fixed, b.PerSize*size
	if b.SmallPerSize > 0 {
		fixed = min(fixed, b.SmallPerSize*size)
	}
	if b.MostScaled > 0 {
		scaled = min(scaled, b.MostScaled)
	}
	return fixed + scaled
}

// Budgets are what differs between the calls.
type Budgets struct {
	// Effort is the work of each core in a call without a time limit.
	Effort Budget
	// Least is what a component gets however many others there are: some dozens of sweeps if it is small.
	Least Budget
	// Packing is not shared among components: a packing ends by itself, and one that is cut short loses much.
	Packing Budget
	// MultilevelRounds is the most that come before a total is annealed, on a problem of up to MostMultilevelSize.
	MultilevelRounds, MostMultilevelSize int64
	// Frugal leaves out a search whose shortest round is more than its work, where otherwise one round is run.
	Frugal bool
	// DescendsByComponents suits a few large components, as well separated groups of samples are.
	DescendsByComponents bool
	// Contracts lets a total be presolved, and searched on contracted graphs.
	Contracts bool
	// ValueOnly ends the work on a sum once its value has long stood still, though its bound may still be rising.
	ValueOnly bool
}

// The budgets of each call.
var (
	// Standard has half a second, less on a small graph, and a little more on a large one.
	Standard = Budgets{
		Effort:  Budget{Fixed: 5e8, SmallPerSize: 5e5, PerSize: 40, MostScaled: 6e7},
		Least:   Budget{Fixed: 1e7, SmallPerSize: 1000},
		Packing: Budget{Fixed: 2.5e8, SmallPerSize: 2.5e5, PerSize: 1520, MostScaled: 1e9}, Contracts: true,
	}
	// LargeMatrix is Standard for a matrix whose rows come from memory, where work takes twice as long as it counts.
	LargeMatrix = Budgets{
		Effort:  Budget{Fixed: 2.5e8, PerSize: 20, MostScaled: 3e7},
		Least:   Standard.Least,
		Packing: Budget{Fixed: 2.5e8, PerSize: 1520, MostScaled: 7e8}, Contracts: true,
	}
	// Records are for each component, of which there may be millions, and the effort is for one whose matches are
	// all contested. More lowers the total a little, and makes the entities no more right. A huge component is
	// many entities in a chain, which the descent finds.
	Records = Budgets{
		Effort:  Budget{Fixed: 1e8, SmallPerSize: 1200},
		Least:   Budget{Fixed: 1e7, SmallPerSize: 100},
		Packing: Budget{Fixed: 5e8, SmallPerSize: 500}, MultilevelRounds: 1, MostMultilevelSize: 1e6, Frugal: true,
	}
	// Communities have large clusters, where moving parts of them gains most and a packing proves little.
	Communities = Budgets{
		Effort:  Budget{Fixed: 3e7, SmallPerSize: 1e5},
		Least:   Budget{Fixed: 5e5, SmallPerSize: 1000},
		Packing: Budget{Fixed: 1e6, PerSize: 10}, MultilevelRounds: 3, MostMultilevelSize: math.MaxInt64,
		Frugal: true, DescendsByComponents: true,
	}
)

// The budgets of all calls.
var (
	// A stage stops after this much work without an improvement. The first search for a sum
	// has little patience, as on a small problem the bounds may show that there is nothing
	// to find. Iterated search needs more than annealing, as its sweeps cost several times
	// as much, and a proof goes longest without a sign of progress.
	FirstPatience     = Budget{Fixed: 2.5e8, SmallPerSize: 2000}
	AnnealingPatience = Budget{Fixed: 2.5e8, SmallPerSize: 30_000}
	PolishPatience    = Budget{Fixed: 2.5e8, SmallPerSize: 30_000}
	SearchPatience    = Budget{Fixed: 4e8, SmallPerSize: 200_000}
	ProofPatience     = Budget{Fixed: 5e8, SmallPerSize: 250_000}
	// MatchingWork is many times what the augmenting paths take on records.
	MatchingWork = Budget{Fixed: 1e9, PerSize: 2000}
	// DescentWork lets the first descent finish on nearly any graph.
	DescentWork = Budget{Fixed: 1e8, PerSize: 150}
	// QuickWork is for the fast start and the rules of minimax, which usually need much less.
	QuickWork = Budget{Fixed: 1e8, PerSize: 130}
	// The rules get LargeRulesWork if that is more, as it is on a large graph, where the trees would not make up for them.
	LargeRulesWork = Budget{Fixed: 3e8, SmallPerSize: 300, PerSize: 130}
	// GreedyWork is for the descent that follows that start, and looks only at high vertices.
	GreedyWork = Budget{Fixed: 1e8, PerSize: 5}
)

// The schedule.
const (
	// A task's work in a round is at most LongestQuantum, so that subsolvers soon learn
	// from each other, and leaves FewestRounds rounds. On top comes RecountWork for
	// each unit of size, to pay for the recount after it.
	LongestQuantum, FewestRounds = 1e7, 25
	// GraceWork, a few milliseconds, is done whatever the time limit, so that a small graph gets more than singletons.
	GraceWork = 3e6
	// Recombination needs an effort of RecombiningPasses for each unit of size, or it would take over a tenth of it.
	RecombiningPasses = 400
	// MemoryShare of the limit goes to each of the searches, the trees and the cutting planes; the graph needs the rest.
	MemoryShare = 0.25
	// TreeBytes is more than the default effort can fill, and TimedTreeBytes more than an hour does.
	TreeBytes, TimedTreeBytes = 2.5e8, 2e9
	// WindDownWork, for each pair and five times for each vertex, is kept back from a time limit to write up the result.
	WindDownWork = 40
	// LongestHistory is enough for a plot, and keeps results small.
	LongestHistory = 1000

	// Trying all partitions of n vertices takes up to about EnumerationWork times
	// EnumerationGrowth^n. It comes first while that is within FirstEnumerationWork, up to
	// 14 vertices, and gets LeastEnumerationWork however many components there are.
	EnumerationWork, EnumerationGrowth, FirstEnumerationWork, LeastEnumerationWork = 1000, 2, 2e7, 1e5
	// ConvexEnumerationWork is for a user's function, whose calls are counted dearly: about ten thousand of them.
	ConvexEnumerationWork = 1e8
	// ShortestShare, in nanoseconds, is the least time that a component or a stage gets; less would go to setting up.
	ShortestShare = 5e4
	// WorstTimeShare is the least that the worst component gets under minimax, as the proof is most
	// likely there. The second gets half as much, the third a third, as most need far less.
	WorstTimeShare = 0.5
	// MostEffortScale, a day's work, stops the doubling of a timed run's effort before it overflows.
	MostEffortScale = 1 << 18
	// SeedStride keeps the seeds of a component's later turns away from those that users try.
	SeedStride = 1 << 32

	// Minimax searches for SearchTimeShare of a time limit and then polishes. A long
	// run keeps back only PolishTimeMargin times the polish's work.
	SearchTimeShare, PolishTimeMargin = 0.93, 4
	// RulesTimeShare stops the rules from using up a short time limit.
	RulesTimeShare = 0.3
	// The polish gets this share of the effort, and more after a proof, which has left some over.
	PolishShare, ProvenPolishShare = 0.2, 0.5
	// With under ShortPolishPasses work for each unit of size, a round of polish takes
	// seconds, and has to stand to gain PolishWorth of the total.
	ShortPolishPasses, PolishWorth = 150, 1e-3
	// CappedPolishShare of the polish goes to the search by multipliers, which gains most, and the rest to iterated search.
	CappedPolishShare = 0.6
	// The polish takes in one tiny component that has had no turn for each TinyTurnWork of its effort.
	TinyTurnWork = 20_000
	// The polish sweeps all vertices if its quantum has WholeSweepWork for each unit of size, which is several sweeps.
	WholeSweepWork = 120
	// A search for a peak restarts after StaleIterations without a gain, and tries a
	// hint after HintRounds; sooner, it would drop clusterings that are still improving.
	StaleIterations, HintRounds = 50, 6
	// A tree's work is FirstTreeShare of a search's. The champion's grows by one for each
	// TreeShareRounds in which the search finds nothing, as the value is then likely right.
	FirstTreeShare, TreeShareRounds, MostTreeShare = 0.5, 8, 12
	// ChallengerCoreShare of the trees' work on the second core stays with the challenger once the champion has helpers.
	ChallengerCoreShare = 0.2
	// Caps get CapsEffort times the effort, as nothing else can start until they are met.
	// If they cannot be, NearestShare of it still goes to coming near.
	CapsEffort, NearestShare = 2, 0.125

	// UncappedTimeShare of a time limit goes to a total without its caps.
	UncappedTimeShare = 0.3

	// A sum is first searched for FirstSearchShare of the effort, or FirstSearchTimeShare
	// of the time, so that the bounds have a value to stop at and a tangent to use.
	FirstSearchShare, FirstSearchTimeShare = 0.25, 0.5
	// A norm starts from minimax if its worst vertex is HubShareOfNorm of its value. Below
	// that, neither the clustering nor the bound of minimax was ever of use.
	HubShareOfNorm = 0.25
	// BoundTimeShare of what is then left goes to the bounds; users judge the clustering first.
	BoundTimeShare = 0.3
	// PackingTimeShare of a time limit goes to the first packings of a total.
	PackingTimeShare = 0.15
	// A time limit under ShortTime, in nanoseconds for each unit of size, is too short to presolve, or to slice among components.
	ShortTime = 3000
	// An annealing's work, for each unit of size, starts at a few sweeps so that short
	// runs gain, and grows by one part in CoolingGrowth, as slow cooling ends better.
	ShortestCooling, LongestCooling, CoolingGrowth = 150, 10_000, 8
	// CoolingTimeShare of the time left is the most that a cooling plans for, as work can take longer than it counts.
	CoolingTimeShare = 0.5
	// CoolingOverhead is the work of the recounts in a round of annealing, for each unit of size.
	CoolingOverhead = 60
	// A round of search for a sum has this many quanta, and one more for each SumQuantaRounds, for the same reason.
	FirstSumQuanta, SumQuantaRounds, MostSumQuanta = 2, 4, 32
	// The parabola for a user's function gives each vertex at least LeastSlope of the
	// steepest slope and LeastError of the mean error, so that none is ignored or rules.
	LeastSlope, LeastError = 0.01, 0.25
)
