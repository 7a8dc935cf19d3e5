// Package total minimises a weighted total, the sum of weights[v] * error(v).
//
// In that sum, a violated pair costs its weight times the sum of its two vertices' weights, wherever the other
// vertices are. So the cost of a move depends only on the pairs of the vertices that move.
//
// LocalMoving descends and anneals, and keeps every constraint. Memetic works on contracted graphs, and so
// needs a plain total: one without constraints or vertex weights.
//
// These words recur:
//   - A cell is a set of members of one cluster that move as one. Most cells are single vertices.
//   - An unlisted pair weighs minus the graph's Missing times the sizes of its two vertices.
//   - The surplus of a listed pair is how much more it weighs than it would if it were unlisted.
//   - A cell's affinity to a cluster is the weighted sum of the surpluses between the two. Being in that cluster
//     costs the cell what it would if all their pairs were unlisted, less the affinity.
//   - A cell's margin is how much the total would rise by its cheapest move.
//   - A sweep offers each vertex one move. A descent makes only moves that gain, until it finds no more.
package total
