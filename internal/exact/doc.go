// Package exact holds the complete methods, which end in a proof given time.
//
// Enumeration solves a few vertices for any objective, and Matching the total on
// two sources. For minimax and for tolerances, a FeasibilitySolver decides whether some
// clustering keeps each vertex within a cap, by the rules of package bound and then by
// branch and bound. Backtrack does so on thin graphs, and Decide picks between the two for
// a small part. A DestructiveBound raises a lower bound through a series of such decisions.
// Package branchcut serves the other objectives.
package exact
