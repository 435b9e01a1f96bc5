"""Graphs without labels, and integers in arrays: what algorithms work on."""
