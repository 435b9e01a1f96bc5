"""The cut search, for a divisor of a degree and rank."""
