package minimax

// The pair rules look at PairSuspects vertices, and peeling at the first few by
// weight and by error. Refutations nearly always come from the very first.
const PairSuspects, PeeledByWeight, PeeledByError = 500, 8, 4

// RulePrecision ends the rules' bisection on real weights, and on those with a grain
// under RuleGrain of the value; the trees do the rest.
const RulePrecision, RuleGrain = 1e-3, 1e-6

// The target moves further into the gap after a refutation, and back faster when one takes too long.
const TargetAdvance, TargetRetreat = 1.5, 3

// It moves QuickAdvance times as far if that took only a round.
const QuickAdvance = 3

// The first CheapLevels of those in a row cross at most CheapReach of the gap, as the top
// has just taken too long, and the levels below it may cost a round each.
const CheapLevels, CheapReach = 3, 0.6

// Leads are few where one hub is the obstacle, and many where hubs compete.
var Leads = []int{3, 1, 2, 5, 8}

// TrialNodes are endless, as a trial that is taken back is lost, unless that proves to pay.
var TrialNodes = []int{1 << 30, 300}

// Floors that are deep tell branchings apart, and those that are shallow make probes quick.
var Floors = []float64{1, 0.15, 0.02}

// Openings let hubs compete before their own rows bind. Each open cluster slows the LP.
var Openings = []float64{0.2, 0, 0.4}

// Competitions favour the hub that open clusters take most from, as it closes nodes soonest.
var Competitions = []float64{2, 1, 4}

// A tree starts at one of the Roots vertices of most weight or of most error. RootWeightShare breaks ties of the errors.
const Roots, RootWeightShare = 8, 1e-3

// These shares of the changes to a strategy go to the root, the lead and the floor, which matter most.
const RootVariation, LeadVariation, FloorVariation = 0.35, 0.25, 0.2

// Suspects are the vertices that the last refutation had most use of, and are tried as roots.
const Suspects = 3

// Challengers work ReplaysPerChallenge times as long on the last target as on the present one.
const ReplaysPerChallenge = 2

// A challenger on the last target wins if it needs WinningShare of the work. The champion
// then starts again if that was RestartingShare, or if it has only just begun.
const WinningShare, RestartingShare = 0.75, 0.5

// A challenger gets at least ChallengerWork, some hundred nodes, and ChallengerShare of
// what the last refutation took. Most that win are several times quicker.
const ChallengerWork, ChallengerShare = 4e7, 0.3

// After SharedWork the champion gets helpers. Before, they would find too little to take over.
const SharedWork = 3e8

// DistantCandidates may be assigned while far from every open cluster; scanning more slows each node.
const DistantCandidates = 32

// Up to MostEagerClusters are opened before they have to be; more were never of use.
const MostEagerClusters = 5

// A node probes ProbedHubs, and other vertices until so many in a row decide nothing.
// Three times as many make the tree smaller, but no quicker.
const ProbedHubs, MisplacedLookahead, UnusedLookahead = 4, 10, 8

// After more than StaleDecisions, the heights that a node's probes found no longer hold.
const StaleDecisions = 10

// These weigh what a vertex's leaving costs the others, and itself, beside its excess as a member.
const ReducedCostWeight, OutsideWeight = 5, 0.1

// LeastBranchGain, in pairs, is what any branch is taken to gain, as it fixes a variable.
const LeastBranchGain = 0.1

// A node's LP that takes more pivots than this has stalled, and branching is quicker.
const NodePivots, NodePivotsPerMember = 200, 20

// ProbePivots is about twice what most probes need; the rest gain little.
const ProbePivots = 10

// PivotsBetweenChecks of the budget take well under a millisecond.
const PivotsBetweenChecks = 20

// NodeOverdraft lets a node finish past its budget, as half of one is lost.
const NodeOverdraft = 10_000_000

// The LP gains SeparatedRows at a time, and hands on those within KeptSlack of its height, as each slows every pivot.
const SeparatedRows, KeptSlack = 4, 0.5

// It tries BacktrackingLevels of a whole graph, and gets BacktrackingShare of a part's work before the tree does.
const BacktrackingShare = 0.3

// TreeSetupWork, for each unit of a part's size, is that of cutting it out and starting a tree.
const TreeSetupWork = 50
