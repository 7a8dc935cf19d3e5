package graph

import "github.com/localcc/localcc/internal/base/parallel"

// WithTeam returns the same graph, whose passes over all pairs run on the team's threads. So do those of the graphs
// that are made from it. No result depends on the team.
func (g *Graph) WithTeam(team *parallel.Team) *Graph {
	same := *g
	same.team = team
	return &same
}

// Team returns the team from WithTeam, or nil, which stands for one thread.
func (g *Graph) Team() *parallel.Team { return g.team }

// blockSlots is the size of a task, in slots, which are places in the lists of neighbours. So many take some tens of
// microseconds to read, which is worth handing to another thread.
const blockSlots = 1 << 15

// blockVertices is the number of average vertices that have about blockSlots slots, in a graph of the given counts.
func blockVertices(vertices, slots int) int { return 1 + blockSlots*vertices/(1+vertices+slots) }

// InBlocks divides the vertices into ranges lo..hi-1, and runs a task for each, side by side.
func (g *Graph) InBlocks(task func(lo, hi int32)) {
	n := g.N()
	size := blockVertices(n, g.Slots())
	if size >= n { // spares the many tiny graphs an allocation
		task(0, int32(n))
		return
	}
	g.team.Blocks(n, size, func(_, lo, hi int) { task(int32(lo), int32(hi)) })
}
