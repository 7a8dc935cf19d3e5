// Package plan says what each call does: which subsolvers run, in what order, and with what share of the effort.
//
// There are three layers.
//
//   - A recipe is the whole of one call, such as Call.minimax. It starts with the fast effort on the whole graph,
//     splits the graph into components, and makes passes over them.
//   - A pass gives a turn to each of some components, and divides the work and the time among them.
//   - A step is what a component does in its turn, such as solver.lowerSum. It runs stages of subsolvers.
//
// effort.go has the work of each call, and the shares in which work and time are divided. What one method costs
// stands beside that method. Only a recipe chooses methods; an amount can merely be too small to pay for one.
package plan
