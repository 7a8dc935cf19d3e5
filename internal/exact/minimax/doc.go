// Package minimax decides whether some clustering keeps each vertex within its cap, and so bounds the worst error.
package minimax
