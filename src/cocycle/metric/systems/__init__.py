"""Linear systems as cell complexes."""
