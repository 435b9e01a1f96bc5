"""Affine functions with rational coefficients, and solving equations in them."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction

Number = Fraction | int
Form = tuple[Number, ...]
"""An affine function: its coefficients, and then its constant."""
Vector = tuple[Fraction, ...]


def value_at(form: Form, point: Sequence[Number]) -> Number:
    return sum((a * x for a, x in zip(form, point, strict=False) if a), form[-1])


def combined(first: Form, times: Number, second: Form) -> Form:
    return tuple(a + times * b if b else a for a, b in zip(first, second, strict=True))


def coordinate(i: int, count: int, times: int = 1, constant: Number = 0) -> Form:
    return (*(times * (j == i) for j in range(count)), constant)


def composed(form: Form, arguments: Sequence[Form], count: int) -> Form:
    """The form of forms in `count` coordinates."""
    total = coordinate(0, count, 0, form[-1])
    for a, argument in zip(form, arguments, strict=False):
        total = combined(total, a, argument) if a else total
    return total


def primitive(form: Form) -> Form:
    """The positive multiple whose coefficients are coprime integers."""
    scale = math.lcm(*(a.denominator for a in form[:-1]))
    times = Fraction(scale, math.gcd(*(int(a * scale) for a in form[:-1])))
    return (*(int(a * times) for a in form[:-1]), form[-1] * times)


def eliminated(form: Form, solved: dict[int, Form]) -> Form:
    for i, equation in solved.items():
        form = combined(form, -form[i], equation) if form[i] else form
    return form


def echelon_form(equations: Iterable[Form]) -> dict[int, Form] | None:
    """Reduced rows, each by the last coordinate that it has; None if they contradict."""
    if not (rows := [(*form[-2::-1], form[-1]) for form in equations]):
        return {}
    from flint import fmpq, fmpq_mat

    matrix, rank = fmpq_mat([[fmpq(*a.as_integer_ratio()) for a in row] for row in rows]).rref()
    solved: dict[int, Form] = {}
    for row in matrix.tolist()[:rank]:
        entries = (int(a.p) if a.q == 1 else Fraction(int(a.p), int(a.q)) for a in row)
        *coefficients, constant = entries
        if not any(coefficients):
            return None
        solved[len(coefficients) - 1 - coefficients.index(1)] = (*coefficients[::-1], constant)
    return solved
