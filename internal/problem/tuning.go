package problem

// A task's work in a round is at most LongestQuantum, so that subsolvers soon learn
// from each other, and leaves FewestRounds rounds. On top comes RecountWork for
// each unit of size, to pay for the recount after it.
const RecountWork = 15

// ContractionWork is that of one contraction, for each unit of size.
const ContractionWork = 30

// DenseSpeedup is how much less a pair of a matrix counts in the size of a problem, as a pass over it is that much faster.
const DenseSpeedup = 8
