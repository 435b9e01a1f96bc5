"""Gonalities, by the cut search."""
