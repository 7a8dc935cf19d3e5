// Package rounding turns a fractional clustering of a complete graph into a
// clustering, with each vertex's error within a constant factor of its
// fractional error. It also holds the pivot algorithm, which has no such bound.
//
// The paper is Puleo and Milenkovic (2016), and the names S, T, V1 and V2 are its own. A rounding
// picks a pivot from the unclustered vertices S, makes a cluster around it, and repeats. V1 is the
// vertices that may be pivots, and V2 the witnesses, whose distances decide which pivot is best.
package rounding
