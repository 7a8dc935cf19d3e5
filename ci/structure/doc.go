// Package structure has only tests, which keep the layout and the style of the Go source, and its table of methods.
package structure
