package search

// HopelessCost is in temperatures; a move that costs more has odds under 1 in 65,000.
const HopelessCost = 16

// ShuffleBlock is how many vertices are shuffled together, so that a pass stays in cache.
const ShuffleBlock = 2048

// ScaleSample is how many vertices give the typical weight; its median is steady by then.
const ScaleSample = 1000
