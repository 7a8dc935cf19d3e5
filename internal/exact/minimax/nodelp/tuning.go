package nodelp

// RowLength stands for the length of a vertex's row, in pricing: the point is nearer to a row than its excess says.
const RowLength = 3

// CostPerturbation breaks the ties of a 0/1 matrix, and is too small to change a node's verdict.
const CostPerturbation = 1e-5

// A ratio test looks HorizonMargin times as far as the last ones say that it will go,
// at least LeastHorizon, and then HorizonGrowth times as far.
const HorizonMargin, LeastHorizon, HorizonGrowth = 2, 1e-4, 3
