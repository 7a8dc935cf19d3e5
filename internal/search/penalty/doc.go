// Package penalty minimises sums of convex penalties on the vertices' errors.
package penalty
