"""Chip-firing on edges with integer lengths. Finite graphs use it too, on long paths."""
