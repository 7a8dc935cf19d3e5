package matrix

// Its annealing starts between the first two and ends at the third, in typical margins.
// Random matrices freeze near a quarter, and those with clear clusters need to be melted.
const TableCoolestStart, TableHottestStart, TableFinalTemperature = 0.2, 0.9, 0.08

// TablePartners lone vertices are tried as a vertex's partner in one move of an annealing.
const TablePartners = 16
