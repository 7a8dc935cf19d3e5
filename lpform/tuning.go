package lpform

// HandoverGap is the largest gap at which CLP can take over for an exact solve.
const HandoverGap = 1e-4

// FirstOrderIterations ends a first-order phase that has stalled; CLP then takes over.
const FirstOrderIterations = 200_000

// StandInIterations of the l2 norm find a first set of rows for a user's function.
const StandInIterations = 500

// An epoch has at least ShortestEpoch iterations, as at first the rows change too fast
// for more. Its limits grow by one for each so many iterations done.
const ShortestEpoch, ShortestEpochGrowth, LongestEpochGrowth = 20, 20, 10

// EpochWorkPerClosure keeps closures at a third of the work.
const EpochWorkPerClosure = 2

// A row or tangent is added if violated by the gap, or LargestGap, over GapDivisor; finer ones do not last.
const GapDivisor, LargestGap = 10, 0.1

// A row without a multiplier is dropped at IdleSlack, and goes to CLP up to TightSlack.
const IdleSlack, TightSlack = 0.05, 0.01

// One closure adds at most MostRowEntries in all, for memory, but LeastRowEntries at a vertex, to make headway.
const MostRowEntries, LeastRowEntries = 2e7, 16

// ClosureBlock vertices are one task, enough to pay for handing it out.
const ClosureBlock = 16

// StepBlocks splits each half step; it is fixed so that sums do not depend on the threads.
const StepBlocks = 4

// ParallelNonzeros is where a second core pays for waking it.
const ParallelNonzeros = 60_000

// An epoch ends when the step has shrunk by SufficientDecay, or by NecessaryDecay
// and then grown. These are PDLP's values.
const SufficientDecay, NecessaryDecay = 0.2, 0.8

// FirstPrimalWeight starts with short primal steps, which keep the point nearly a
// metric; long ones flood the model with rows that do not last.
const FirstPrimalWeight = 4

// The primal weight is steered, slowly enough not to swing, until violated rows
// account for ViolationShare of the gap.
const ViolationShare, PrimalWeightGain, PrimalWeightFall, PrimalWeightRise = 0.2, 0.15, 0.85, 1.4

// CLP's box starts at about the first-order point's error, and grows when no row is violated.
const FirstRadius, RadiusGrowth = 0.02, 4

// FinishWork is what CLP may spend, in iterations times rows, when the gap is already
// within the default tolerance: a few seconds at most. Above FinishRows at FinishGap that is unlikely to be enough.
const FinishWork, FinishRows, FinishGap = 1e8, 10_000, 1e-3

// CuttingRounds ends cutting planes that make no more headway.
const CuttingRounds = 5000
