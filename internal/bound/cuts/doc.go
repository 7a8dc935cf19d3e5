// Package cuts is the cutting-plane relaxation of every objective but minimax.
//
// A pair has a variable in [0, 1], the extent to which it is together. Every row has one
// form: at least so many of some literals hold, where a literal says that a pair is together
// or that it is apart. Cycles, stars, 2-partitions and quotas are families of such rows.
//
// Ascent solves the relaxation roughly and at any size, and package branchcut exactly. Neither
// is trusted: a bound comes only from Certify, which holds for any multipliers.
package cuts
