// Package multilevel lowers a weighted total of the vertices' errors, here called the sum, on a sparse graph. It
// follows the Leiden algorithm (Traag, Waltman and van Eck, 2019). It uses all threads of the graph's team, and no
// result depends on their number.
//
// A level is here one of a series of ever smaller graphs. A cycle starts on the finest level, which is the problem's
// own graph, and repeats three phases:
//  1. Local moving puts each vertex in the cluster where it costs least.
//  2. Refinement divides each cluster into cells, which are small sets whose members gain from being together.
//  3. Contraction makes the next, coarser level, whose vertices are those cells.
//
// So ever larger parts of clusters get to move. The cycle then goes back through the levels, with local moving on each
// that it has kept. A crossing improves a clustering that cycles cannot, by combining it with a new one.
//
// These words recur:
//   - The repulsion between two sets of vertices is what their pairs would cost in one cluster if all were unlisted.
//     It follows from two numbers for each set, which are called its mass.
//   - The surplus of a listed pair is how much more it weighs than it would if it were unlisted.
//   - A vertex's affinity to a cluster is the sum of its surpluses with the members. Being in that cluster is worth
//     the affinity less the repulsion.
//   - The cost of a clustering is what the search counts in place of the sum. They differ by a factor and a constant.
//   - A slot is a place in the lists of neighbours, so each pair has two.
package multilevel
