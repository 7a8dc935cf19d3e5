// Package bound proves that no clustering is better than some value.
//
// For minimax and for tolerances the question is a decision: is there a
// clustering with at most caps[v] errors at each v? A Prover refutes caps by the
// pair rules of Heidrich, Irmai and Andres, then by peeling one cluster, and then
// by a complete branch and bound. A Ladder climbs through such decisions.
// Packing bounds weighted sums of errors, and Exhaustive solves small graphs.
package bound

// roundingError, times the size of the terms of a sum, is the margin by which
// the sum must pass a limit to count as a proof.
const roundingError = 1e-12
