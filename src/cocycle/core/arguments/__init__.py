"""From whatever a caller gives to the one form that the package works with."""
