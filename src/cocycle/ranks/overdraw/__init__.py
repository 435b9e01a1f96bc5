"""The overdraw search, for a ruin of a given size."""
