// Package search improves clusterings.
//
// LocalMoving minimises a weighted total, where only the moved vertex's own pairs matter. Table does
// that on a matrix, and Memetic on contracted graphs. IteratedSearch minimises anything else, by
// annealing a sum of convex penalties on the vertices' errors in iterations around the worst vertices.
// Recombine takes the better parts of two clusterings, and Neighbourhoods cuts out parts for an exact
// solver. All of them keep the problem's rules, and none is trusted: the caller recounts the errors.
package search
