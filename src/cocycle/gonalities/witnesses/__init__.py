"""Divisors of small degree and a given rank: upper bounds on a gonality."""
