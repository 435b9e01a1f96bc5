"""New graphs from old ones, and random ones."""
