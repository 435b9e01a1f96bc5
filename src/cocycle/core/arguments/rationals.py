"""Exact lengths and capacities from whatever number or text the caller has."""

import numbers
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from cocycle.runtime.arguments import brief, integer_text, parse_integer
from cocycle.runtime.errors import InputError, SizeLimitError
from cocycle.runtime.limits import MAX_DIGITS

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")


def as_fraction(value: Any, what: str) -> Fraction:
    """Takes ints, Fractions, Decimals, "3/2" and "0.1". A float is its shortest decimal form."""
    # A Fraction keeps NumPy integers as its parts, and those overflow.
    if type(value) is Fraction and type(value.numerator) is type(value.denominator) is int:
        return value
    if hasattr(value, "__index__") and isinstance(value, numbers.Integral):
        return Fraction(value.__index__())
    if isinstance(value, numbers.Rational):
        parts = (value.numerator, value.denominator)  # Sage has them as methods
        return Fraction(*(int(part() if callable(part) else part) for part in parts))
    if isinstance(value, str | float | np.floating | Decimal):
        text = str(value).strip().replace("−", "-")
        if text.lower().lstrip("+-") in ("nan", "snan"):
            raise InputError(f"{what} is NaN")
        if text.lower().lstrip("+-") in ("inf", "infinity", "∞"):
            raise InputError(f"{what} is infinite")
        terms = [_decimal(term.strip()) for term in text.split("/", 1)]
        numerator, denominator = [*terms, Fraction(1)][:2]
        if numerator is not None and denominator:
            return numerator / denominator
    raise InputError(f"{what} must be a rational number such as 3/2 or 0.1, not {brief(value)}")


def _decimal(text: str) -> Fraction | None:
    match = _DECIMAL.fullmatch(text)
    if not match:
        return None
    sign, whole, decimals, power = match.groups("")
    exponent = parse_integer(power or "0") - len(decimals)
    if abs(exponent) > MAX_DIGITS:
        raise SizeLimitError(
            f"{brief(text)} has more than {MAX_DIGITS:,} digits, which is the limit"
        )
    return parse_integer(sign + whole + decimals) * Fraction(10) ** exponent


def fraction_text(number: Fraction | int) -> str:
    top = integer_text(number.numerator)
    return top if number.denominator == 1 else f"{top}/{integer_text(number.denominator)}"
