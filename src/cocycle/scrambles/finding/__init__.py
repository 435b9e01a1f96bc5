"""Whether a graph has a scramble of a given order."""
