"""What every other subpackage builds on: types, checks, names, labels, objectives, warnings and stored formats.

Nothing here runs the engine or imports another part of localcc.
"""
