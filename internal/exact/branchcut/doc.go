// Package branchcut is branch and cut on CLP, for every objective but minimax, with the rows of package cuts.
//
// A node is a part of the search space: the clusterings in which some pairs are decided. A round at a node
// solves its LP and looks for cuts, which are rows that the LP's point violates. Once rounds gain little, the
// node branches on a fractional pair. A node is pruned when its bound shows that it holds nothing better than
// the best clustering known.
//
// CLP is not trusted. A node is pruned, or a pair decided, only by a cuts.Certificate, and
// the tree's bound is the least that a certificate gave for any part of the search space.
package branchcut
