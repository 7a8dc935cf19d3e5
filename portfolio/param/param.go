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
	// GreedyWork is for the descent that follows that start, and looks only at high vertices.
	GreedyWork = Budget{Fixed: 1e8, PerSize: 5}
)

// The schedule.
const (
	// Cores is the number of searches in a round, and of cores that budgets are stated
	// for. It is fixed, so that the machine does not change a result.
	Cores = 2
	// A task's work in a round is at most LongestQuantum, so that subsolvers soon learn
	// from each other, and leaves FewestRounds rounds. On top comes RecountWork for
	// each unit of size, to pay for the recount after it.
	LongestQuantum, FewestRounds, RecountWork = 1e7, 25, 15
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

// Local moving, for totals. Temperatures are in pairs of typical weight.
const (
	// An annealing starts between these: below, nothing melts, and above, everything does.
	CoolestStart, HottestStart = 0.3, 3.0
	// FinalTemperature is where moves that lose a pair have all but stopped.
	FinalTemperature = 0.12
	// A vertex whose cluster is RestMargin temperatures better than any other will
	// hardly move, so it sits out up to LongestRest sweeps.
	RestMargin, LongestRest = 8, 40
	// HopelessCost is in temperatures; a move that costs more has odds under 1 in 65,000.
	HopelessCost = 16
	// An annealing keeps back this much work for the descent that ends it.
	DescentWorkPerPair, DescentWorkPerVertex = 20, 100
	// RepeatedPassWork is for the passes over all vertices that follow merges, which find only a little more.
	RepeatedPassWork = 50_000_000
	// ShuffleBlock is how many vertices are shuffled together, so that a pass stays in cache.
	ShuffleBlock = 2048
	// ScaleSample is how many vertices give the typical weight; its median is steady by then.
	ScaleSample = 1000
)

// The multilevel search.
const (
	// MultilevelWork, for each unit of size, lets an iteration finish: it makes some thirty passes.
	MultilevelWork = 600
	// A level is swept until nothing moves once its cells have SettledCellSize vertices on
	// average. Finer ones would take many sweeps, and the last descent does their work.
	SettledCellSize = 16
	// MultilevelGain is the share of the total that a round must gain for another to follow.
	MultilevelGain = 0.002
	// TangentFloor, a share of the mean slope, is added to each, as a vertex without errors would otherwise not count.
	TangentFloor = 0.25
	// A norm gets a round for each TangentRoundWork of its effort for each unit of size.
	TangentRoundWork = 200
	// CoarseningNoise is the share by which a cell may misjudge a partner.
	CoarseningNoise = 0.5
)

// Iterated local search, for every other objective. No one setting suits all
// graphs, so each iteration draws its own from the ranges here.
const (
	// FewestSweeps and MostSweeps bound an iteration: many short ones beat few long ones.
	FewestSweeps, MostSweeps = 2, 16
	// LongestAnnealing is in sweeps, for an annealing of many vertices at once; more gain nothing.
	LongestAnnealing = 2000
	// Descents is the most sweeps at temperature 0 that end an annealing; few need a third.
	Descents = 3
	// AnnealingOverdraft is how far past its budget an annealing may run, as half of one is worthless.
	AnnealingOverdraft = 30_000_000
	// Smoothing starts at a share of the error that matters, so that the whole region
	// feels the pressure, and ends below one step, where only the worst vertices do.
	LeastFirstSmoothing, MostFirstSmoothing, LeastLastSmoothing, MostLastSmoothing = 0.02, 0.25, 0.2, 0.8
	// Temperatures for a peak, where few vertices carry the cost and must not melt.
	PeakCoolestStart, PeakHottestStart, PeakFinalTemperature = 0.06, 1.5, 0.04
	// Temperatures for a sum, where all vertices carry some.
	SumCoolestStart, SumHottestStart, SumFinalTemperature = 0.3, 3, 0.2
	// The weight of the total error keeps vertices far below a peak in sensible
	// clusters. A sum does that by itself, and needs it only for ties.
	PeakLeastTotalWeight, PeakMostTotalWeight, SumTotalWeight = 1e-4, 1e-2, 1e-6
	// The penalty weight of a cap starts low, so that a search can cross it, and ends
	// so high that one wrong pair above it costs more than any move gains.
	FirstCapWeight, LastCapWeight = 1, 1e4
	// The acceptance test is sharp enough to follow the objective itself.
	AcceptancePeakSmoothing, AcceptanceHingeSmoothing, AcceptanceTotalWeight = 0.4, 0.01, 1e-7
	// A vertex costs 2^PeakSteepness times less for each step below the peak, so that
	// lowering one from it is worth raising a thousand to just under it. PeakReach, in
	// steps, leaves out those a whole step below, and MostPeakCost keeps sums exact.
	PeakSteepness, PeakReach, MostPeakCost = 10, 0.01, 1e6
	// SignificantGain is in steps; a smaller gain only breaks a tie.
	SignificantGain = 1e-3
	// CandidateDoublings: an iteration starts at the worst of 1, 2, 4 ... random
	// vertices, which favours the bad ones without starving the rest.
	CandidateDoublings = 6
	// RelistWorkPerVertex is the work done on a list of the highest vertices, to pay for making it.
	RelistWorkPerVertex = 20
	// A hub's cluster holds about HubShare of its neighbours, who join in order of
	// their height there, with HubTieBreak on their error.
	HubShare, HubTieBreak = 0.5, 1e-3
	// A kick blurs that order by between LeastHubNoise pairs and a share of the hub's
	// degree, and a perturbation by a share of the height, to reach different clusters.
	LeastHubNoise, HubNoiseShare, PerturbationNoiseShare = 0.5, 0.25, 0.5
	// The fast starts lower GreedyVertices vertices and one in GreedyOneIn of the rest.
	// Going further takes longer than the search that follows.
	GreedyVertices, GreedyOneIn = 2000, 1000
	// The greedy descent starts with a smoothing of half the way down, shrinks it by
	// GreedyDecay to half a step, and moves the vertices within GreedyReach smoothings
	// of the peak, as the others' cost is under a sixteenth.
	GreedyFirstSmoothing, GreedyDecay, GreedyLastSmoothing, GreedyReach = 0.5, 0.7, 0.5, 4
	// An exchange is tried if the full cluster costs under ExchangeReach steps, which the
	// member that leaves may give back, and always if both clusters have at most
	// ExchangeMembersPerPair members for each of the vertex's pairs, as it then costs a few moves.
	ExchangeReach, ExchangeMembersPerPair = 2, 2
	// The member with the most error leaves, give or take ExchangeNoise pairs so that others
	// get a turn. One in ExchangeAloneOneIn goes alone though it could take the free place.
	ExchangeNoise, ExchangeAloneOneIn = 4, 3
	// Past each CachedVertices vertices, walking a cluster misses the cache more, up
	// to MostMissCost times the work.
	CachedVertices, MostMissCost = 100_000, 3
)

// The method of multipliers. Each start draws its own settings from the ranges here.
const (
	// A multiplier gains this share of its vertex's excess in a sweep. With more, the clusters swing to and fro.
	LeastMultiplierStep, MostMultiplierStep = 0.25, 0.6
	// The limits are this share below the peak. Far below, many hubs fall together; near it, the last pairs are found.
	LeastUndershoot, MostUndershoot = 0.008, 0.05
	// Under a peak, any error costs this much of the worst vertex's, which keeps the others in sensible clusters.
	LeastPrice, MostPrice = 3e-4, 1.5e-3
	// Once the peak stops falling, the price does, as the last pairs cost the others most.
	PriceDecay, LastPrice = 0.8, 3e-5
	// MultiplierTemperature, in pairs of the total, only breaks ties.
	MultiplierTemperature = 0.3
	// A vertex sits out RestPerMargin sweeps for each pair of the worst vertex's by which its place is the best.
	RestPerMargin, LongestMultiplierRest = 2, 8
	// A start ends after StaleSweeps without a gain, or PromisingSweeps if it is within PromisingShare of the best peak.
	StaleSweeps, PromisingSweeps, PromisingShare = 12, 24, 0.02
	// Under caps, the stiffness starts low, so that the clusters can change on the far side of them.
	// It grows during StiffeningShare of the work, and then doubles for up to RepairSweeps.
	LeastFirstStiffness, MostFirstStiffness, LastStiffness, StiffeningShare, RepairSweeps = 0.02, 0.3, 10, 0.7, 10
	// A clustering that is within tight caps would not find its way back, so it is held this many times as firmly.
	LeastFirmness, MostFirmness = 5, 100
	// With fewer sweeps the multipliers do not settle, and more gain nothing. Each takes about CappedSweepWork for a unit of size.
	FewestCappedSweeps, MostCappedSweeps, CappedSweepWork = 3, 40, 25
	// CapClearance, in pairs, keeps an error that swings about its limit within its cap.
	CapClearance = 0.25
	// A shake is ShakeKicks at a vertex within ShakenShare of the peak; the multipliers would undo a single one.
	ShakeKicks, ShakenShare = 2, 0.1
	// Random weights have a heavy tail, so that a few hubs lead, and a least value, so that no vertex is ignored.
	RandomWeightPower, LeastRandomWeight = 4, 1e-4
	// ReweightedWork, for each unit of size, lets a descent under them finish. It needs an effort of as much.
	ReweightedWork = 1000
)

// The relaxation.
const (
	// HandoverGap is the largest gap at which CLP can take over for an exact solve.
	HandoverGap = 1e-4
	// FirstOrderIterations ends a first-order phase that has stalled; CLP then takes over.
	FirstOrderIterations = 200_000
	// StandInIterations of the l2 norm find a first set of rows for a user's function.
	StandInIterations = 500
	// An epoch has at least ShortestEpoch iterations, as at first the rows change too fast
	// for more. Its limits grow by one for each so many iterations done.
	ShortestEpoch, ShortestEpochGrowth, LongestEpochGrowth = 20, 20, 10
	// EpochWorkPerClosure keeps closures at a third of the work.
	EpochWorkPerClosure = 2
	// A row or tangent is added if violated by the gap, or LargestGap, over GapDivisor; finer ones do not last.
	GapDivisor, LargestGap = 10, 0.1
	// A row without a multiplier is dropped at IdleSlack, and goes to CLP up to TightSlack.
	IdleSlack, TightSlack = 0.05, 0.01
	// One closure adds at most MostRowEntries in all, for memory, but LeastRowEntries at a vertex, to make headway.
	MostRowEntries, LeastRowEntries = 2e7, 16
	// ClosureBlock vertices are one task, enough to pay for handing it out.
	ClosureBlock = 16
	// StepBlocks splits each half step; it is fixed so that sums do not depend on the threads.
	StepBlocks = 4
	// ParallelNonzeros is where a second core pays for waking it.
	ParallelNonzeros = 60_000
	// An epoch ends when the step has shrunk by SufficientDecay, or by NecessaryDecay
	// and then grown. These are PDLP's values.
	SufficientDecay, NecessaryDecay = 0.2, 0.8
	// FirstPrimalWeight starts with short primal steps, which keep the point nearly a
	// metric; long ones flood the model with rows that do not last.
	FirstPrimalWeight = 4
	// The primal weight is steered, slowly enough not to swing, until violated rows
	// account for ViolationShare of the gap.
	ViolationShare, PrimalWeightGain, PrimalWeightFall, PrimalWeightRise = 0.2, 0.15, 0.85, 1.4
	// CLP's box starts at about the first-order point's error, and grows when no row is violated.
	FirstRadius, RadiusGrowth = 0.02, 4
	// FinishWork is what CLP may spend, in iterations times rows, when the gap is already
	// within the default tolerance: a few seconds at most. Above FinishRows at FinishGap that is unlikely to be enough.
	FinishWork, FinishRows, FinishGap = 1e8, 10_000, 1e-3
	// CuttingRounds ends cutting planes that make no more headway.
	CuttingRounds = 5000
)
