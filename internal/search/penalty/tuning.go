package penalty

// FewestSweeps and MostSweeps bound an iteration: many short ones beat few long ones.
const FewestSweeps, MostSweeps = 2, 16

// LongestAnnealing is in sweeps, for an annealing of many vertices at once; more gain nothing.
const LongestAnnealing = 2000

// Descents is the most sweeps at temperature 0 that end an annealing; few need a third.
const Descents = 3

// AnnealingOverdraft is how far past its budget an annealing may run, as half of one is worthless.
const AnnealingOverdraft = 30_000_000

// Smoothing starts at a share of the error that matters, so that the whole region
// feels the pressure, and ends below one step, where only the worst vertices do.
const LeastFirstSmoothing, MostFirstSmoothing, LeastLastSmoothing, MostLastSmoothing = 0.02, 0.25, 0.2, 0.8

// Temperatures for a peak, where few vertices carry the cost and must not melt.
const PeakCoolestStart, PeakHottestStart, PeakFinalTemperature = 0.06, 1.5, 0.04

// Temperatures for a sum, where all vertices carry some.
const SumCoolestStart, SumHottestStart, SumFinalTemperature = 0.3, 3, 0.2

// The weight of the total error keeps vertices far below a peak in sensible
// clusters. A sum does that by itself, and needs it only for ties.
const PeakLeastTotalWeight, PeakMostTotalWeight, SumTotalWeight = 1e-4, 1e-2, 1e-6

// The penalty weight of a cap starts low, so that a search can cross it, and ends
// so high that one wrong pair above it costs more than any move gains.
const FirstCapWeight, LastCapWeight = 1, 1e4

// The acceptance test is sharp enough to follow the objective itself.
const AcceptancePeakSmoothing, AcceptanceHingeSmoothing, AcceptanceTotalWeight = 0.4, 0.01, 1e-7

// A vertex costs 2^PeakSteepness times less for each step below the peak, so that
// lowering one from it is worth raising a thousand to just under it. PeakReach, in
// steps, leaves out those a whole step below, and MostPeakCost keeps sums exact.
const PeakSteepness, PeakReach, MostPeakCost = 10, 0.01, 1e6

// SignificantGain is in steps; a smaller gain only breaks a tie.
const SignificantGain = 1e-3

// CandidateDoublings: an iteration starts at the worst of 1, 2, 4 ... random
// vertices, which favours the bad ones without starving the rest.
const CandidateDoublings = 6

// RelistWorkPerVertex is the work done on a list of the highest vertices, to pay for making it.
const RelistWorkPerVertex = 20

// A hub's cluster holds about HubShare of its neighbours, who join in order of
// their height there, with HubTieBreak on their error.
const HubShare, HubTieBreak = 0.5, 1e-3

// A kick blurs that order by between LeastHubNoise pairs and a share of the hub's
// degree, and a perturbation by a share of the height, to reach different clusters.
const LeastHubNoise, HubNoiseShare, PerturbationNoiseShare = 0.5, 0.25, 0.5

// The fast starts lower GreedyVertices vertices and one in GreedyOneIn of the rest.
// Going further takes longer than the search that follows.
const GreedyVertices, GreedyOneIn = 2000, 1000

// The greedy descent starts with a smoothing of half the way down, shrinks it by
// GreedyDecay to half a step, and moves the vertices within GreedyReach smoothings
// of the peak, as the others' cost is under a sixteenth.
const GreedyFirstSmoothing, GreedyDecay, GreedyLastSmoothing, GreedyReach = 0.5, 0.7, 0.5, 4

// An exchange is tried if the full cluster costs under ExchangeReach steps, which the
// member that leaves may give back, and always if both clusters have at most
// ExchangeMembersPerPair members for each of the vertex's pairs, as it then costs a few moves.
const ExchangeReach, ExchangeMembersPerPair = 2, 2

// The member with the most error leaves, give or take ExchangeNoise pairs so that others
// get a turn. One in ExchangeAloneOneIn goes alone though it could take the free place.
const ExchangeNoise, ExchangeAloneOneIn = 4, 3

// Past each CachedVertices vertices, walking a cluster misses the cache more, up
// to MostMissCost times the work.
const MostMissCost = 3

// A multiplier gains this share of its vertex's excess in a sweep. With more, the clusters swing to and fro.
const LeastMultiplierStep, MostMultiplierStep = 0.25, 0.6

// The limits are this share below the peak. Far below, many hubs fall together; near it, the last pairs are found.
const LeastUndershoot, MostUndershoot = 0.008, 0.05

// Under a peak, any error costs this much of the worst vertex's, which keeps the others in sensible clusters.
const LeastPrice, MostPrice = 3e-4, 1.5e-3

// Once the peak stops falling, the price does, as the last pairs cost the others most.
const PriceDecay, LastPrice = 0.8, 3e-5

// MultiplierTemperature, in pairs of the total, only breaks ties.
const MultiplierTemperature = 0.3

// A vertex sits out RestPerMargin sweeps for each pair of the worst vertex's by which its place is the best.
const RestPerMargin, LongestMultiplierRest = 2, 8

// Under caps, the stiffness starts low, so that the clusters can change on the far side of them.
// It grows during StiffeningShare of the work, and then doubles for up to RepairSweeps.
const LeastFirstStiffness, MostFirstStiffness, LastStiffness, StiffeningShare, RepairSweeps = 0.02, 0.3, 10, 0.7, 10

// A clustering that is within tight caps would not find its way back, so it is held this many times as firmly.
const LeastFirmness, MostFirmness = 5, 100

// With fewer sweeps the multipliers do not settle, and more gain nothing. Each takes about CappedSweepWork for a unit of size.
const FewestCappedSweeps, MostCappedSweeps = 3, 40

// CapClearance, in pairs, keeps an error that swings about its limit within its cap.
const CapClearance = 0.25

// A shake is ShakeKicks at a vertex within ShakenShare of the peak; the multipliers would undo a single one.
const ShakeKicks, ShakenShare = 2, 0.1

// Random weights have a heavy tail, so that a few hubs lead, and a least value, so that no vertex is ignored.
const RandomWeightPower, LeastRandomWeight = 4, 1e-4

// ExactCostReach is in temperatures. A move that costs more was drawn because its estimate was wrong.
const ExactCostReach = 6
