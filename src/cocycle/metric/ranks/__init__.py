"""The overdraw search, with lengths on the edges."""
