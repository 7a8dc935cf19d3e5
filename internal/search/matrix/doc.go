// Package matrix minimises the sum of weights[v] * error(v) on a dense graph without constraints.
//
// In that sum, a violated pair costs its weight times the sum of its two vertices' weights. The affinity of a vertex
// to a cluster adds up these products, with their signs, over its pairs with the members. So a move gains the
// vertex's affinity to its new cluster less that to its old one. A Table keeps all affinities, which lets it
// price a move by two reads and make the move by one vector pass.
//
// A lone vertex is one that is alone in its cluster.
package matrix
