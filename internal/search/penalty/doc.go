// Package penalty minimises functions of the vertices' errors other than a total, and totals within caps.
//
// The caller states its objective as a Surrogate. The searches replace that by a sum of convex penalties, one on
// each vertex's error, so that every move of a vertex has a cost even if it leaves the worst error as it is.
// IteratedSearch anneals that sum around one vertex at a time. MultiplierSearch works on all the high vertices at once.
//
// These words recur:
//   - A vertex's height is its error, less an offset and times a slope. The peak is the greatest height.
//   - A typical pair weighs search.TypicalWeight. A step is the height that one such pair adds if it is violated.
//   - A level is the height around which a penalty is shaped, or down to which a search tries to bring the vertices.
//   - A cap is the most error that a vertex may have.
//   - A vertex's mates are the other members of its cluster.
//   - A hub is a vertex with so many positive pairs that its error is high unless many neighbours are its mates.
//   - The surplus of a listed pair is how much more it weighs than it would if it were unlisted.
//   - A sweep offers one move to each vertex of a region.
//   - A kick is a random change to the clusters around one vertex, which is made whatever it costs.
//
// The searches are built from four parts. A state is a clustering that knows its errors, a journal can take back
// moves, a mover draws moves by their costs, and a region lists the vertices to move.
package penalty
