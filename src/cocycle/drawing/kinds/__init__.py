"""The shapes of each kind of picture."""
