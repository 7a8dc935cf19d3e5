package effort

// Past each CachedVertices vertices, walking a cluster misses the cache more, up
// to MostMissCost times the work.
const CachedVertices = 100_000
