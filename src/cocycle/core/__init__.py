"""The values: graphs, divisors, orientations and moves, finite and metric."""
