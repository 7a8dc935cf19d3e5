// Package search holds what the searches for good clusterings share. The searches themselves are in its folders:
// total minimises a weighted total of the errors, matrix does the same on a dense graph, and penalty minimises
// any other objective. All of them keep the problem's rules, and none is trusted: the caller recounts the errors.
//
// Two methods here belong to no one family. Recombine takes the better parts of two clusterings, and Similar
// secures a factor of three for minimax.
//
// A clustering is given as labels: the number of each vertex's cluster, which is below the number of vertices.
// A vertex's error is the weight of the pairs at that vertex which the clustering violates.
package search
