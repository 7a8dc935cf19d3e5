// Package minimax decides whether some clustering keeps the error of each vertex within its cap, and so bounds the
// worst error. A [FeasibilitySolver] makes one such decision, and a [DestructiveBound] raises a bound by refuting one
// level after another.
//
// # The tree
//
// A friend of a vertex has a positive pair with it. A hub is a vertex that cannot stay alone, because it would be above
// its cap or has to share a cluster. Only the clusters that hold a hub matter: if each of their members is within its
// cap, all other vertices can be left alone.
//
// The branch and bound opens a cluster at one hub, the root, and branches on whether vertices are in it. A hub that is
// out of every open cluster opens the next one. A node is a set of such decisions (domain.go). Its LP gives each vertex
// a share in each open cluster, and the shares of a vertex add up to at most 1. The rows of the LP (rows.go) are
//
//   - the error of each member of an open cluster, less its cap;
//   - the load of a vertex, which is its positive weight into the open clusters that it is out of, less its cap;
//   - the shares that a cluster has of a quota's vertices, less the most that the quota allows.
//
// The height is the highest row, and the LP minimises it. A clustering within the caps has no row above 0, so a node
// whose height is certified to be above 0 is refuted. Otherwise the node rules out what it can by trying single
// vertices in the LP (probing.go), and then branches (branch.go).
//
// # Several trees
//
// The work of a tree depends greatly on its strategy, which is its root and its way of branching. The main tree has the
// best strategy known, and runs to the end. The restarting tree keeps trying variations of that strategy
// (selection.go). Helper trees take over branches of the main tree (sharing.go).
package minimax
