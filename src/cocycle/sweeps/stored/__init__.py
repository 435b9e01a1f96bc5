"""The file of results, and going on from one."""
