package param

// The schedule of a sum.
const (
	// A total of PackedBesideSearch is packed beside a round of search, and the packing is kept for the cutting
	// planes. Smaller ones are packed first, as that often closes them. From PackedFirst on, the packing takes seconds.
	PackedBesideSearch, PackedFirst = 20_000, 1_000_000
	// The start and the packing of a large total take about StartWork for each unit
	// of size. That comes off its effort, but leaves LeastProofShare of it.
	StartWork, LeastProofShare = 4000, 0.3
	// Where the effort is frugal, the search has all of it, as the clusters get less accurate with
	// half. The bounds follow with ProofAfterSearch of it, which closes most small problems.
	ProofAfterSearch = 0.5
	// LongestDefaultRound is about a second.
	LongestDefaultRound = 5e8
	// A round of search that improves the value by more than LeastGain, which is rounding error, is charged SuccessDiscount of its work.
	SuccessDiscount, LeastGain = 0.25, 1e-12
	// AnnealingPace is how much longer local moving takes than it counts, on a graph that does not fit the nearest cache.
	AnnealingPace = 2
	// Searches start as if they had spent this much for each unit of size. One of annealing
	// and the searches that contract comes second, and the exact parts after all others.
	SecondSearchDelay, PartsDelay = 600, 5000
	// The cutting planes need LeastAscentWork for each pair to get past the packing, and LeastProofWork to pay for setting up.
	LeastAscentWork, LeastProofWork = 600, 100_000
	// They have stalled when, after SettledRounds over all vertices, doubling their work
	// gains under StallShare of the gap that is left, or that is under ClosingGap. The tree then joins them.
	SettledRounds, StallShare, ClosingGap = 8, 0.3, 1e-4
	// A tree's first LP takes about TreeWorkPerRow times the square of its rows, and past MostTreeRows minutes.
	TreeWorkPerRow, MostTreeRows = 50, 30_000
	// Once there is a tree, the bounds' share grows by one for each IdleProofRounds in which the search finds nothing.
	IdleProofRounds = 8
	// TopKSpread is the p of the norm whose tangent TopK's bounds start from. From 2 to 8 they end alike.
	TopKSpread = 4
)

// Presolve, and the searches that contract.
const (
	// MostContractedSize keeps a contraction, or the setting up of the cutting planes, within half a
	// second, as neither can be interrupted. ContractedBytes is the memory for each unit of size.
	MostContractedSize, ContractedBytes = 2_000_000, 300
	// ContractionWork is that of one contraction, for each unit of size.
	ContractionWork = 30
	// LeastReduction is the share of the vertices that a round of presolve must merge to pay for a contraction.
	LeastReduction = 0.02
	// GuideShare of a pair's weight stays in the graph that a bound guides, and breaks its ties.
	GuideShare = 0.2
	// GuidePackingWork, for each unit of size, finishes a packing on a spatial graph, and the short cycles on a social one.
	GuidePackingWork = 300
	// GreedyNoise lets a pair weigh up to twice as much, which gives offspring that are different and still good.
	GreedyNoise = 1
	// MemeticWork is about what an offspring and its crossing take for each unit of size. A restart has RestartWork
	// of it for up to RestartDescents and an annealing, and a crossing anneals its small graph for CrossAnneal.
	MemeticWork, RestartWork, RestartDescents, CrossAnneal = 1500, 250, 4, 150
	// CoreWork is what a core search counts for each unit of size. Its loops take three times as long as they count.
	CoreWork = 500
	// A vertex is firm if it would lose a number of pairs that is drawn between these. With fewer the core
	// lacks vertices that better clusterings move, and with more it is slow to search.
	LeastFirmMargin, MostFirmMargin = 4, 12
	// MostGenerations ends the search of a core that is tiny.
	MostGenerations = 30
	// A pass of Kernighan-Lin chains gets ChainWork for each unit of size, and none starts at
	// a vertex that ChainVisits have already moved, so that long chains cost linear time.
	ChainWork, ChainVisits = 40, 2
	// DriftSweeps of moves that tie come before the chains; a few cross most of a plateau.
	DriftSweeps = 3
	// ChainTemperature, in pairs, lets a chain try a target other than its first vertex's best.
	ChainTemperature = 0.5
)

// PresolveWork lets the rounds of presolve finish on nearly any graph.
var PresolveWork = Budget{Fixed: 1e6, PerSize: 400}

// ChainPatiences are the moves without a gain that end a chain, in each pass.
// Long chains split large clusters, and short ones reach every vertex.
var ChainPatiences = []int{300, 10}

// Exact parts.
const (
	// A part starts at FirstPartSize vertices, and gets PartWork. It grows slowly while that
	// is enough for a proof, and shrinks faster when not, so that most parts are solved.
	FirstPartSize, LeastPartSize, PartWork, PartGrowth, PartShrinkage = 30, 12, 2e7, 1.1, 1.3
	// PartSetupWork is that of a part's model, for each unit of its size.
	PartSetupWork = 500
)

// Dense graphs.
const (
	// DenseSpeedup is how much less a pair of a matrix counts in the size of a problem, as a pass over it is that much faster.
	DenseSpeedup = 8
	// A part of a matrix with more than MostCopiedVertices is not copied. Nor is a matrix
	// with more than MostPackedMatrix given the arrays of a packing, which are as large.
	MostCopiedVertices, MostPackedMatrix = 1500, 1000
	// A matrix of CachedPairs is about as large as the last cache.
	CachedPairs = 2_000_000
	// A small graph is made a matrix for the table if TabledDensity of its pairs are listed.
	MostTabledVertices, TabledDensity = 1000, 0.1
	// A table takes up to TableShare of the matrix's memory, or LeastTableBytes, which hold any clustering of a small one.
	TableShare, LeastTableBytes = 0.12, 8e6
	// Its annealing starts between the first two and ends at the third, in typical margins.
	// Random matrices freeze near a quarter, and those with clear clusters need to be melted.
	TableCoolestStart, TableHottestStart, TableFinalTemperature = 0.2, 0.9, 0.08
	// A cooling's work is the square of the vertices times a factor, which grows from the first of these to the second.
	ShortestTableCooling, LongestTableCooling = 4, 300
	// TablePartners lone vertices are tried as a vertex's partner in one move of an annealing.
	TablePartners = 16
	// ExactCostReach is in temperatures. A move that costs more was drawn because its estimate was wrong.
	ExactCostReach = 6
)

// Packings of conflicts.
const (
	// SpentBitsPerPair sizes the filter of used unlisted pairs, so that collisions are rare.
	SpentBitsPerPair = 64
	// A star takes up to StarLeaves of the next StarLookAhead neighbours; the pairs
	// to check grow with the square, and the bound only in proportion.
	StarLeaves, StarLookAhead = 24, 100
	// In a matrix, a centre is left after StarFailures spokes in a row that start no star, as the heavier ones seldom do.
	StarFailures = 24
	// A spider has up to SpiderLegs, for the same reason as a star, and tries SpiderTips for each.
	SpiderLegs, SpiderTips = 16, 4
	// A search for cycles from a vertex looks at this many pairs, so that a pass is linear in the graph.
	CyclePairs, CyclePairsPerDegree = 200, 20
)

// The path lengths of successive passes, from each vertex and then between the ends
// of each listed negative pair. Short cycles use the least weight, so they go first.
var (
	CycleDepths  = []int{2, 3, 3, 4, 8}
	CycleLengths = []int{2, 3, 4, 5, 6, 8, 12, 20, 1 << 30}
)

// Cutting planes.
const (
	// Pairs that weigh nothing may get variables in a graph of up to MostCompleted vertices,
	// of whose pairs CompletedDensity weigh something. The ascent looks for 2-partitions up to that size.
	MostCompleted, CompletedDensity = 400, 0.15
	// A variable's step is AscentStep over its cost, of which TypicalShare is the typical cost, so that free pairs do not leap.
	AscentStep, TypicalShare = 2, 0.3
	// A sweep moves the centres CentreDamping of the way to the point. From about a half on, the method oscillates.
	CentreDamping = 0.25
	// The vertices' multipliers take steps of TangentStep over the response of their errors, to which
	// the variables within ResponseBand of [0, 1] count, and ResponseFloor of the mean.
	TangentStep, ResponseBand, ResponseFloor = 1, 0.1, 0.1
	// After SweepsPerSeparation sweeps, the separators get SeparationShare times their
	// work. Finding rows is what limits the bound. Each CyclesPerBound times, it is certified.
	SweepsPerSeparation, SeparationShare, CyclesPerBound = 4, 3, 4
	// PassingSweeps of message passing mend the multipliers for that.
	PassingSweeps = 3
	// Rows must be violated by FirstViolation, and a search for cycles looks at FirstReach pairs for each at its source. A round
	// that adds under LowYield of the rows halves the one, down to LeastViolation, and doubles the other.
	FirstViolation, LeastViolation, FirstReach, LowYield = 0.35, 0.01, 10, 0.1
	// MostHopCost is the most that a round of the ascent adds to the length of each pair.
	MostHopCost = 0.1
	// A row without a multiplier is dropped at AscentIdleSlack.
	AscentIdleSlack = 0.1
	// Stars lead in a complete graph and cycles in a sparse one; the other family is tried once in SeldomRounds.
	SeldomRounds = 4
	// The ascent grows StarTries stars at a vertex, and one more for each StarOneIn spokes.
	StarTries, StarOneIn = 2, 8
	// A star has at most MostLeaves, and a 2-partition PartitionVertices. Longer rows are stronger, but slow every step by more.
	MostLeaves, PartitionVertices = 8, 9
	// The tabu search for a 2-partition takes PartitionSteps, bars a vertex for
	// up to PartitionTenure of them, and counts PartitionSizeCost against each vertex.
	PartitionSteps, PartitionTenure, PartitionSizeCost = 20, 4, 0.01
)

// Branch and cut.
const (
	// A round adds up to LeastCuts and CutsPerVertex rows that are violated by CutViolation.
	LeastCuts, CutsPerVertex, CutViolation = 20, 2, 0.02
	// For those, each vertex is the centre of so many stars and 2-partitions, and the source of so many cycles.
	TreeStars, TreePartitions, TreeCycles = 4, 2, 20
	// A round stalls if it gains under a share of the gap. The root branches after RootStalls of those, and
	// any other node after one, or after NodeRounds, as branching then gains more for the same time.
	RootStallShare, NodeStallShare, RootStalls, NodeRounds = 0.02, 0.05, 3, 4
	// IntegralStalls ends the tangents at an integral point, of which the first is exact but for rounding error.
	IntegralStalls = 20
	// A row that has been slack for more than IdleRounds goes back to the pool, which holds PoolLiterals for each variable.
	IdleRounds, PoolLiterals = 1, 200
	// LeastPivots are allowed however little of a budget is left, as CLP factorises anew for each solve.
	LeastPivots = 500
)
