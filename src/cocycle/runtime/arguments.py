"""Integers as arguments and as text, at any size, and values as messages show them."""

import numbers
import operator
import re
from collections.abc import Callable, Container, Iterable
from decimal import Decimal
from functools import wraps
from inspect import signature
from typing import Any, ParamSpec, TypeVar

from cocycle.runtime.errors import FormatError, InputError, NotAnIntegerError, SizeLimitError
from cocycle.runtime.limits import MAX_DIGITS

P = ParamSpec("P")
Result = TypeVar("Result")

_INTEGER = re.compile(r"[+-]?[0-9]+")


def brief(value: object, width: int = 60) -> str:
    """A repr short enough for an error message."""
    try:
        text = integer_text(value) if type(value) is int else repr(value)
    except (ValueError, RecursionError):
        text = f"<a large {type(value).__name__}>"
    return text if len(text) <= width else text[: width - 3] + "..."


def as_integer(value: Any, what: str, minimum: int | None = None) -> int:
    """`value` as a Python int. Takes NumPy's and Sage's integers, and 2.0, but not 1.5 or "2"."""
    try:
        number = operator.index(value)
    except TypeError:
        number = _whole_number(value, what)
    if minimum is not None and number < minimum:
        raise InputError(f"{what} must be at least {minimum}, not {brief(number)}")
    return int(number)


def _whole_number(value: Any, what: str) -> int:
    try:
        number = int(value)
        whole = bool(number == value)
    except (TypeError, ValueError, ArithmeticError):
        whole = False
    if not whole:
        raise NotAnIntegerError(f"{what} must be an integer, not {brief(value)}")
    is_float = isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational)
    if is_float and abs(value) + 1 - abs(value) != 1:
        raise NotAnIntegerError(
            f"{what} is the float {brief(value)}, which is too large to be exact; give an int"
        )
    return number


def integer_text(number: int) -> str:
    """Like `str`, but not subject to Python's limit on digits."""
    return str(number) if number.bit_length() < 2000 else format(Decimal(number), "f")


def parse_integer(text: str) -> int:
    """The inverse of `integer_text`, up to `MAX_DIGITS` digits."""
    if not _INTEGER.fullmatch(text):
        raise FormatError(f"{brief(text)} is not an integer")
    if len(text.lstrip("+-")) > MAX_DIGITS:
        raise SizeLimitError(f"a number has more than {MAX_DIGITS:,} digits, which is the limit")
    return int(text) if len(text) < 600 else int(Decimal(text))


def require_keywords(function: str, given: Iterable[str], known: Container[str]) -> None:
    """For a function that takes `**options`."""
    for name in given:
        if name not in known:
            raise TypeError(f"{function}() got an unexpected keyword argument {name!r}")


def r_or_rank(function: Callable[P, Result]) -> Callable[P, Result]:
    """Lets the parameter for a rank, which is `r`, `rank` or `k`, be named as `r` or as `rank`."""
    own = next(name for name in ("r", "rank", "k") if name in signature(function).parameters)

    @wraps(function)
    def either(*arguments: Any, **keywords: Any) -> Result:
        given = [name for name in dict.fromkeys((own, "r", "rank")) if name in keywords]
        if len(given) > 1:
            raise TypeError(f"{function.__name__}() got both {given[0]!r} and {given[1]!r}")
        if given:
            keywords[own] = keywords.pop(given[0])
        return function(*arguments, **keywords)

    return either
