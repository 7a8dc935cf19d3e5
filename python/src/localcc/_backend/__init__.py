"""Runs requests in the Go engine, in this process or, after a fork, in a new one.

It also shows their progress and applies the memory limit. It knows nothing of the user's inputs or of results.
"""
