// Package nodelp solves the LP at a node of the minimax tree, in microseconds.
//
// Each column is a vertex, which is shared out among its options: the open clusters and None. The shares of a column
// are at least 0 and add up to 1. Each row is linear in the shares. The LP minimises the height, which is the value of
// the highest row, and a node has no solution if the height must be above 0.
//
// The method is the dual simplex with long steps and generalised upper bounds (Dantzig and Van Slyke, 1967):
//
//   - A row is tight if the basis holds it at the height. Its price is its dual multiplier.
//   - The cost of a column's option is its coefficient in the sum of the tight rows times their prices.
//   - The key of a column is an option of least cost. Most columns lie wholly on their keys.
//   - A tie is another option that costs as little as the key, and takes some of the column's share from it.
//
// The basic variables are the height and the shares of the ties, so the basis is only as large as the number of tight
// rows, however many columns there are. No proof depends on the method's accuracy, as only Certify refutes a node.
package nodelp
