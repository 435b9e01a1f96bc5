"""Exact polyhedra. It knows no graphs."""
