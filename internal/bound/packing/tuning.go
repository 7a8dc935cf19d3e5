package packing

// A part of a matrix with more than MostCopiedVertices is not copied. Nor is a matrix
// with more than MostPackedMatrix given the arrays of a packing, which are as large.
const MostPackedMatrix = 1000

// SpentBitsPerPair sizes the filter of used unlisted pairs, so that collisions are rare.
const SpentBitsPerPair = 64

// A star takes up to StarLeaves of the next StarLookAhead neighbours; the pairs
// to check grow with the square, and the bound only in proportion.
const StarLeaves, StarLookAhead = 24, 100

// In a matrix, a centre is left after StarFailures spokes in a row that start no star, as the heavier ones seldom do.
const StarFailures = 24

// A spider has up to SpiderLegs, for the same reason as a star, and tries SpiderTips for each.
const SpiderLegs, SpiderTips = 16, 4

// A search for cycles from a vertex looks at this many pairs, so that a pass is linear in the graph.
const CyclePairs, CyclePairsPerDegree = 200, 20

var CycleDepths = []int{2, 3, 3, 4, 8}
var CycleLengths = []int{2, 3, 4, 5, 6, 8, 12, 20, 1 << 30}
