// Package multilevel lowers the sum, a weighted total, on a sparse graph, in the manner of the Leiden algorithm
// (Traag, Waltman and van Eck, 2019). It uses all threads of the graph's team, and no result depends on their number.
//
// A cycle starts on the problem's own graph, and repeats three phases:
//  1. Local moving puts each vertex in the cluster where it costs least.
//  2. Refinement divides each cluster into cells, which are small sets that hold together by themselves.
//  3. Contraction makes a coarser graph, the next level, whose vertices are those cells.
//
// So ever larger parts of clusters get to move. The cycle then goes back through the levels, with local moving on each.
// A crossing gets past a clustering that cycles cannot improve, by combining it with a new one. These words recur:
//   - The repulsion between two sets of vertices is what their pairs would cost together if all were unlisted.
//     It follows from two numbers for each set, its mass.
//   - The surplus of a listed pair is how much more it weighs than it would if it were unlisted.
//   - A vertex's affinity to a cluster is the sum of its surpluses with the members. Being in that cluster is worth
//     the affinity less the repulsion.
//   - A slot is a place in the lists of neighbours, so each pair has two.
package multilevel
