// Package rules refutes caps without branching.
//
// For minimax and for tolerances the question is a decision: is there a
// clustering with at most caps[v] errors at each v? PairRules and Peeler refute caps.
package rules
