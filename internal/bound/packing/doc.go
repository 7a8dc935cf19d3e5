// Package packing bounds a weighted sum of the errors from below, greedily and in linear memory.
//
// The cost of a pair is what violating it adds to the sum. A conflict is a set of pairs of which
// every clustering violates at least some number k. To pack a conflict is to take one amount from
// the cost of each of its pairs, and to add k times that amount to the bound. The residual of a
// pair is the part of its cost that has not been taken. No pair gives more than its cost, so every
// clustering pays at least the bound.
//
// The conflicts are cycles with one negative pair, stars, and spiders. Each has its own file.
package packing
