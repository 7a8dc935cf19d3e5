package portfolio

// Cores is the number of searches in a round, and of cores that budgets are stated
// for. It is fixed, so that the machine does not change a result.
const Cores = 2
