package presolve

// A part of a matrix with more than MostCopiedVertices is not copied. Nor is a matrix
// with more than MostPackedMatrix given the arrays of a packing, which are as large.
const MostCopiedVertices = 1500
