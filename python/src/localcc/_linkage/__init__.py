"""Record linkage: entities and its result, updates of an earlier result, saved results and sweep."""
