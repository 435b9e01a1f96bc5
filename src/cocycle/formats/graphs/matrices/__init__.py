"""Rectangles of numbers."""
