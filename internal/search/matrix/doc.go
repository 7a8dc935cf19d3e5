// Package matrix minimises a weighted total on a dense graph.
package matrix
