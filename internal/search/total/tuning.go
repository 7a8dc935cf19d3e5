package total

// An annealing starts between these: below, nothing melts, and above, everything does.
const CoolestStart, HottestStart = 0.3, 3.0

// FinalTemperature is where moves that lose a pair have all but stopped.
const FinalTemperature = 0.12

// A vertex whose cluster is RestMargin temperatures better than any other will
// hardly move, so it sits out up to LongestRest sweeps.
const RestMargin, LongestRest = 8, 40

// An annealing keeps back this much work for the descent that ends it.
const DescentWorkPerPair, DescentWorkPerVertex = 20, 100

// RepeatedPassWork is for the passes over all vertices that follow merges, which find only a little more.
const RepeatedPassWork = 50_000_000

// A level is swept until nothing moves once its cells have SettledCellSize vertices on
// average. Finer ones would take many sweeps, and the last descent does their work.
const SettledCellSize = 16

// CoarseningNoise is the share by which a cell may misjudge a partner.
const CoarseningNoise = 0.5

// MemeticWork is about what an offspring and its crossing take for each unit of size. A restart has RestartWork
// of it for up to RestartDescents and an annealing, and a crossing anneals its small graph for CrossAnneal.
const RestartDescents, CrossAnneal = 4, 150

// A vertex is firm if it would lose a number of pairs that is drawn between these. With fewer the core
// lacks vertices that better clusterings move, and with more it is slow to search.
const LeastFirmMargin, MostFirmMargin = 4, 12

// MostGenerations ends the search of a core that is tiny.
const MostGenerations = 30

// A pass of Kernighan-Lin chains gets ChainWork for each unit of size, and none starts at
// a vertex that ChainVisits have already moved, so that long chains cost linear time.
const ChainWork, ChainVisits = 40, 2

// DriftSweeps of moves that tie come before the chains; a few cross most of a plateau.
const DriftSweeps = 3

// ChainTemperature, in pairs, lets a chain try a target other than its first vertex's best.
const ChainTemperature = 0.5

// ChainPatiences are the moves without a gain that end a chain, in each pass.
// Long chains split large clusters, and short ones reach every vertex.
var ChainPatiences = []int{300, 10}
