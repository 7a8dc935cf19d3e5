"""Matching records: entities, its result, its updates and sweep."""
