"""Brings every input to one form, Entries: matrices, frames, networkx and igraph graphs, tables of pairs and files.

``dispatch`` is the way in for an object in memory, ``edges`` for a table of pairs, and ``files`` for a path.
"""
