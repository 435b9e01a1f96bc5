"""Text with an edge or a vertex to a line."""
