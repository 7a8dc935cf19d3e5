// Package search improves clusterings.
//
// A Summer minimises a weighted total, where only the moved vertex's own pairs
// matter. A Walker minimises anything else, by annealing a sum of convex
// penalties on the vertices' errors in episodes around the worst vertices.
// Recombine takes the better parts of two clusterings. All of them keep the
// graph's links, and none is trusted: the caller recounts the errors.
package search
