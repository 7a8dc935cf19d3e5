// Package lpform solves the fractional clustering problem: minimise a function
// of the error vector over all metrics with distances in [0, 1].
//
// It works on an equivalent and much smaller form of the triangle LP. Each pair
// has a variable s in [0, 1], the extent to which it is violated, and each
// conflict (a negative pair and a path of positive pairs between its ends) has a
// row: the s around it add up to at least 1. The shortest-path metric of the
// positive pairs' s is then no worse at any vertex, and the triangle inequalities
// of any metric imply every row. One run of Dijkstra's algorithm per vertex both
// yields that metric and finds the rows that are missing. That step is called
// a closure, and the values of all variables are called the point.
//
// A first-order method finds the rows that matter and CLP finishes on them.
// Neither solver's objective is trusted: the value is recomputed from a metric,
// and the lower bound from multipliers that have been made feasible.
package lpform
