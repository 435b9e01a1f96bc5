"""Dask's scheduler and workers."""
