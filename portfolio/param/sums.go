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
	// GuideShare of a pair's weight stays in the graph that a bound guides, and breaks its ties.
	GuideShare = 0.2
	// GuidePackingWork, for each unit of size, finishes a packing on a spatial graph, and the short cycles on a social one.
	GuidePackingWork = 300
	// GreedyNoise lets a pair weigh up to twice as much, which gives offspring that are different and still good.
	GreedyNoise = 1
	// MemeticWork is about what an offspring and its crossing take for each unit of size. A restart has RestartWork
	// of it for up to RestartDescents and an annealing, and a crossing anneals its small graph for CrossAnneal.
	MemeticWork, RestartWork = 1500, 250
	// CoreWork is what a core search counts for each unit of size. Its loops take three times as long as they count.
	CoreWork = 500
)

// PresolveWork lets the rounds of presolve finish on nearly any graph.
var PresolveWork = Budget{Fixed: 1e6, PerSize: 400}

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
	// A matrix of CachedPairs is about as large as the last cache.
	CachedPairs = 2_000_000
	// A small graph is made a matrix for the table if TabledDensity of its pairs are listed.
	MostTabledVertices, TabledDensity = 1000, 0.1
	// A table takes up to TableShare of the matrix's memory, or LeastTableBytes, which hold any clustering of a small one.
	TableShare, LeastTableBytes = 0.12, 8e6
	// A cooling's work is the square of the vertices times a factor, which grows from the first of these to the second.
	ShortestTableCooling, LongestTableCooling = 4, 300
)

// Packings of conflicts.
const ()

// The path lengths of successive passes, from each vertex and then between the ends
// of each listed negative pair. Short cycles use the least weight, so they go first.
var ()

// Cutting planes.
const ()

// Branch and cut.
const ()
