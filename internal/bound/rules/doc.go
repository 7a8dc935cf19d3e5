// Package rules proves, without branching, that single vertices must have errors.
//
// For minimax and for tolerances the question is a decision: is there a clustering with at most
// caps[v] errors at each vertex v? To refute the caps is to prove that there is none. PairRules and
// Peeler try that, and may fail to refute caps that no clustering meets. ForcedErrors finds the
// errors that the constraints alone cause.
package rules
