package branchcut

// A row or tangent is added if violated by the gap, or LargestGap, over GapDivisor; finer ones do not last.
const GapDivisor = 10

// A round adds up to LeastCuts and CutsPerVertex rows that are violated by CutViolation.
const LeastCuts, CutsPerVertex, CutViolation = 20, 2, 0.02

// For those, each vertex is the centre of so many stars and 2-partitions, and the source of so many cycles.
const TreeStars, TreePartitions, TreeCycles = 4, 2, 20

// A round stalls if it gains under a share of the gap. The root branches after RootStalls of those, and
// any other node after one, or after NodeRounds, as branching then gains more for the same time.
const RootStallShare, NodeStallShare, RootStalls, NodeRounds = 0.02, 0.05, 3, 4

// IntegralStalls ends the tangents at an integral point, of which the first is exact but for rounding error.
const IntegralStalls = 20

// A row that has been slack for more than IdleRounds goes back to the pool, which holds PoolLiterals for each variable.
const IdleRounds, PoolLiterals = 1, 200

// LeastPivots are allowed however little of a budget is left, as CLP factorises anew for each solve.
const LeastPivots = 500
