// Package subsolver puts each search and each bound behind portfolio.Subsolver.
//
// A Workspace makes the subsolvers of one problem. A constructor returns nil where its method does not apply, and
// the scheduler skips that. Which subsolvers run, in what order and for how long, is up to package plan.
//
// The size of a problem is its listed pairs plus twice its vertices. Work is counted in units of about a nanosecond.
// The tuning constants here trade time for quality: no value of any of them makes a bound or a proof wrong.
package subsolver
