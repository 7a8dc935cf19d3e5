// Package total minimises a weighted total, where only the moved vertex's own pairs matter.
package total
