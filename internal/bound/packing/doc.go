// Package packing bounds weighted sums of errors by packing conflicts into the pairs' costs.
package packing
