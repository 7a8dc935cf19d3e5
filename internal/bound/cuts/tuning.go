package cuts

// ScaleSample is how many vertices give the typical weight; its median is steady by then.
const ScaleSample = 1000

// Pairs that weigh nothing may get variables in a graph of up to MostCompleted vertices,
// of whose pairs CompletedDensity weigh something. The ascent looks for 2-partitions up to that size.
const MostCompleted, CompletedDensity = 400, 0.15

// A variable's step is AscentStep over its cost, of which TypicalShare is the typical cost, so that free pairs do not leap.
const AscentStep, TypicalShare = 2, 0.3

// A sweep moves the centres CentreDamping of the way to the point. From about a half on, the method oscillates.
const CentreDamping = 0.25

// The vertices' multipliers take steps of TangentStep over the response of their errors, to which
// the variables within ResponseBand of [0, 1] count, and ResponseFloor of the mean.
const TangentStep, ResponseBand, ResponseFloor = 1, 0.1, 0.1

// After SweepsPerSeparation sweeps, the separators get SeparationShare times their
// work. Finding rows is what limits the bound. Each CyclesPerBound times, it is certified.
const SweepsPerSeparation, SeparationShare, CyclesPerBound = 4, 3, 4

// PassingSweeps of message passing mend the multipliers for that.
const PassingSweeps = 3

// Rows must be violated by FirstViolation, and a search for cycles looks at FirstReach pairs for each at its source. A round
// that adds under LowYield of the rows halves the one, down to LeastViolation, and doubles the other.
const FirstViolation, LeastViolation, FirstReach, LowYield = 0.35, 0.01, 10, 0.1

// MostHopCost is the most that a round of the ascent adds to the length of each pair.
const MostHopCost = 0.1

// A row without a multiplier is dropped at AscentIdleSlack.
const AscentIdleSlack = 0.1

// Stars lead in a complete graph and cycles in a sparse one; the other family is tried once in SeldomRounds.
const SeldomRounds = 4

// The ascent grows StarTries stars at a vertex, and one more for each StarOneIn spokes.
const StarTries, StarOneIn = 2, 8

// A star has at most MostLeaves, and a 2-partition PartitionVertices. Longer rows are stronger, but slow every step by more.
const MostLeaves, PartitionVertices = 8, 9

// The tabu search for a 2-partition takes PartitionSteps, bars a vertex for
// up to PartitionTenure of them, and counts PartitionSizeCost against each vertex.
const PartitionSteps, PartitionTenure, PartitionSizeCost = 20, 4, 0.01
