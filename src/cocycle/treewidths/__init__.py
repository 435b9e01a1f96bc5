"""Tree decompositions of the least width."""
