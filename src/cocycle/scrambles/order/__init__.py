"""The hitting number and the egg cut number of one scramble."""
