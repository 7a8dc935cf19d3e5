package param

// Destructive bounds.
const (
	// The pair rules look at PairSuspects vertices, and peeling at the first few by
	// weight and by error. Refutations nearly always come from the very first.
	PairSuspects, PeeledByWeight, PeeledByError = 500, 8, 4
	// RulePrecision ends the rules' bisection on real weights, and on those with a grain
	// under RuleGrain of the value; the trees do the rest.
	RulePrecision, RuleGrain = 1e-3, 1e-6
	// The target moves further into the gap after a refutation, and back faster when one takes too long.
	TargetAdvance, TargetRetreat = 1.5, 3
	// It moves QuickAdvance times as far if that took only a round.
	QuickAdvance = 3
	// The first CheapLevels of those in a row cross at most CheapReach of the gap, as the top
	// has just taken too long, and the levels below it may cost a round each.
	CheapLevels, CheapReach = 3, 0.6
)

// The strategies of the minimax tree. The first of each list suits most graphs, and the others win on some.
var (
	// Leads are few where one hub is the obstacle, and many where hubs compete.
	Leads = []int{3, 1, 2, 5, 8}
	// TrialNodes are endless, as a trial that is taken back is lost, unless that proves to pay.
	TrialNodes = []int{1 << 30, 300}
	// Floors that are deep tell branchings apart, and those that are shallow make probes quick.
	Floors = []float64{1, 0.15, 0.02}
	// Openings let hubs compete before their own rows bind. Each open cluster slows the LP.
	Openings = []float64{0.2, 0, 0.4}
	// Competitions favour the hub that open clusters take most from, as it closes nodes soonest.
	Competitions = []float64{2, 1, 4}
)

// The minimax tree.
const (
	// A tree starts at one of the Roots vertices of most weight or of most error. RootWeightShare breaks ties of the errors.
	Roots, RootWeightShare = 8, 1e-3
	// These shares of the changes to a strategy go to the root, the lead and the floor, which matter most.
	RootVariation, LeadVariation, FloorVariation = 0.35, 0.25, 0.2
	// Suspects are the vertices that the last refutation had most use of, and are tried as roots.
	Suspects = 3
	// Challengers work ReplaysPerChallenge times as long on the last target as on the present one.
	ReplaysPerChallenge = 2
	// A challenger on the last target wins if it needs WinningShare of the work. The champion
	// then starts again if that was RestartingShare, or if it has only just begun.
	WinningShare, RestartingShare = 0.75, 0.5
	// A challenger gets at least ChallengerWork, some hundred nodes, and ChallengerShare of
	// what the last refutation took. Most that win are several times quicker.
	ChallengerWork, ChallengerShare = 4e7, 0.3
	// After SharedWork the champion gets helpers. Before, they would find too little to take over.
	SharedWork = 3e8
	// DistantCandidates may be assigned while far from every open cluster; scanning more slows each node.
	DistantCandidates = 32
	// Up to MostEagerClusters are opened before they have to be; more were never of use.
	MostEagerClusters = 5
	// A node probes ProbedHubs, and other vertices until so many in a row decide nothing.
	// Three times as many make the tree smaller, but no quicker.
	ProbedHubs, MisplacedLookahead, UnusedLookahead = 4, 10, 8
	// After more than StaleDecisions, the heights that a node's probes found no longer hold.
	StaleDecisions = 10
	// These weigh what a vertex's leaving costs the others, and itself, beside its excess as a member.
	ReducedCostWeight, OutsideWeight = 5, 0.1
	// LeastBranchGain, in pairs, is what any branch is taken to gain, as it fixes a variable.
	LeastBranchGain = 0.1
)

// The LP of a node. Heights are in pairs of typical weight.
const (
	// A node's LP that takes more pivots than this has stalled, and branching is quicker.
	NodePivots, NodePivotsPerMember = 200, 20
	// ProbePivots is about twice what most probes need; the rest gain little.
	ProbePivots = 10
	// PivotsBetweenChecks of the budget take well under a millisecond.
	PivotsBetweenChecks = 20
	// NodeOverdraft lets a node finish past its budget, as half of one is lost.
	NodeOverdraft = 10_000_000
	// The LP gains SeparatedRows at a time, and hands on those within KeptSlack of its height, as each slows every pivot.
	SeparatedRows, KeptSlack = 4, 0.5
	// RowLength stands for the length of a vertex's row, in pricing: the point is nearer to a row than its excess says.
	RowLength = 3
	// CostPerturbation breaks the ties of a 0/1 matrix, and is too small to change a node's verdict.
	CostPerturbation = 1e-5
	// A ratio test looks HorizonMargin times as far as the last ones say that it will go,
	// at least LeastHorizon, and then HorizonGrowth times as far.
	HorizonMargin, LeastHorizon, HorizonGrowth = 2, 1e-4, 3
)

// BacktrackingWork is for all levels of a whole graph: enough to decide a path, and little lost on another.
var BacktrackingWork = Budget{Fixed: 2e7, SmallPerSize: 20_000, PerSize: 400}

// Backtracking, and the parts around the worst vertices.
const (
	// Above a mean of ThinDegree pairs at a vertex, backtracking has too many clusters to try.
	ThinDegree = 8
	// It tries BacktrackingLevels of a whole graph, and gets BacktrackingShare of a part's work before the tree does.
	BacktrackingLevels, BacktrackingShare = 8, 0.3
	// TreeSetupWork, for each unit of a part's size, is that of cutting it out and starting a tree.
	TreeSetupWork = 50
	// A part starts with FirstPeakPartSize vertices and PeakPartWork. It shrinks faster than it grows, as one that fails costs most.
	FirstPeakPartSize, PeakPartWork, PeakPartGrowth, PeakPartShrinkage = 30, 1e6, 1.15, 1.4
	// Parts wait FirstPeakPartWait rounds, in which the search gains more. After each round
	// without a gain they wait one more between rounds, and a part gets PeakPartWork more.
	FirstPeakPartWait = 3
	// LowPartLevel is the share of the gap that a modest part aims at.
	LowPartLevel = 0.1
)
