// Package cuts is the cutting-plane relaxation of every objective but minimax.
//
// A pair has a variable in [0, 1], the extent to which it is together, and the point is the values
// of all variables. Every row has one form: at least so many of some literals hold, where a literal
// says that a pair is together or that it is apart. Cycles, stars, 2-partitions and quotas are
// families of such rows, and to separate is to look for rows that the point violates. A conflict is
// a row that is written on pairs of vertices, which need not have variables yet.
//
// An objective that is not linear is bounded through a tangent, a linear function below it.
//
// Ascent solves the relaxation roughly and at any size, and package branchcut exactly. Neither
// is trusted: a bound comes only from Certify, which holds for any multipliers.
package cuts
