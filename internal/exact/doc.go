// Package exact holds the complete methods, which end in a proof given time. Each has a folder:
//
//   - enumeration tries every partition of a few vertices, for any objective.
//   - matching minimises the total where a cluster may hold one vertex from each of two sources.
//   - backtracking decides whether a thin graph has a clustering that keeps each vertex within its cap.
//   - minimax decides that for any graph by branch and bound, and so bounds the worst error.
//   - branchcut minimises the other objectives by branch and cut.
package exact

// Verdict answers whether some clustering keeps the error of each vertex within its cap.
type Verdict int

const (
	// Undecided means that the solver stopped before it knew.
	Undecided Verdict = iota
	// Refuted means that there is no such clustering.
	Refuted
	// Satisfied means that the solver found one.
	Satisfied
)
