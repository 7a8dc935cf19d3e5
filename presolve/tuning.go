package presolve

// LeastReduction is the share of the vertices that a round of presolve must merge to pay for a contraction.
const LeastReduction = 0.02

// A part of a matrix with more than MostCopiedVertices is not copied. Nor is a matrix
// with more than MostPackedMatrix given the arrays of a packing, which are as large.
const MostCopiedVertices = 1500
