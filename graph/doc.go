// Package graph holds the signed graph, its components and its error vectors.
//
// A graph lists some pairs of vertices with signed weights: a positive pair wants to be together, and a
// negative one apart. Every unlisted pair is negative and is never stored. Its absolute weight, the repulsion,
// is Missing times the sizes of its two vertices. In a bipartite graph, pairs on one side weigh 0, and a vertex
// is said to face the other side. In any other graph, all vertices face each other.
//
// A clustering gives each vertex a label. It violates the positive pairs that it parts and the negative pairs
// that it joins, and a vertex's error is the absolute weight of the violated pairs at that vertex.
//
// A graph is held as adjacency lists or, if most of its pairs are listed, as a matrix; see Graph.Dense.
package graph
