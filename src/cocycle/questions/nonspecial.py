"""Nonspecial divisors above and near a divisor (Backman 5.2 to 5.5)."""

from typing import Unpack

import numpy as np

from cocycle.core.arguments.checks import require
from cocycle.core.divisor import Divisor, require_degree
from cocycle.orientations.acyclic import acyclic_extension
from cocycle.orientations.construction import sourceless_or_acyclic
from cocycle.questions.rank import smallest_ruin
from cocycle.runtime.arguments import as_integer, brief
from cocycle.runtime.errors import DegreeError, InputError
from cocycle.runtime.options import Limits, limited


@limited()
def unwinnable_above(
    divisor: Divisor, degree: int | None = None, **options: Unpack[Limits]
) -> Divisor:
    """An unwinnable divisor of this `degree` above an unwinnable one (RR1: 5.2, 5.3).

    The degree defaults to g − 1, where the result is nonspecial.

    Args:
        divisor: An unwinnable `Divisor`.
        degree: At most g − 1, which is the default.

    Cost: That of `q_reduce`.
    Source: Backman, arXiv:1401.3309, 5.2 and 5.3.

    >>> nu = cc.unwinnable_above(cc.Divisor(cc.families.cycle(3), [0, -2, 0]))
    >>> nu.degree, cc.is_winnable(nu)
    (0, False)
    """
    require(divisor, Divisor)
    top = divisor.graph.genus - 1
    found = sourceless_or_acyclic(divisor) if divisor.degree <= top else None
    if found is None or found.orientation.is_sourceless:
        raise InputError("the divisor is winnable, and so is every divisor above it")
    degree = top if degree is None else as_integer(degree, "the degree")
    if not divisor.degree <= degree <= top:
        raise DegreeError(
            f"the degree must lie between {brief(divisor.degree)} and g - 1 = {top}, "
            f"not {brief(degree)}"
        )
    # The extension dominates the equivalent divisor, so it is the gap that carries over.
    gap = acyclic_extension(found.orientation).divisor - found.divisor
    running = np.minimum(np.cumsum(np.array(gap.values, dtype=object)), degree - divisor.degree)
    return divisor + Divisor._trusted(divisor.graph, np.diff(running, prepend=0))


@limited("rank")
def closest_unwinnable(divisor: Divisor, **options: Unpack[Limits]) -> Divisor:
    """The ν of 5.4: unwinnable, of the same degree (at most g − 1), with deg⁺(D − ν) = r(D) + 1.

    Args:
        divisor: A `Divisor`.

    Cost: That of `rank`.
    Source: Backman, arXiv:1401.3309, 5.4.

    >>> cc.closest_unwinnable(cc.Divisor(cc.families.cycle(3), [0, 0, 0])).values
    (-1, 0, 1)
    """
    require(divisor, Divisor)
    require_degree(divisor, divisor.graph.genus - 1, "g - 1", exactly=False)
    return unwinnable_above(divisor - smallest_ruin(divisor), divisor.degree)


@limited("rank")
def strong_rr1(divisor: Divisor, **options: Unpack[Limits]) -> Divisor:
    """A divisor of degree g − 1 above this one, with the same rank (5.5).

    Args:
        divisor: A `Divisor`.

    Cost: That of `rank`.
    Source: Backman, arXiv:1401.3309, 5.5.

    >>> E = cc.strong_rr1(cc.Divisor(cc.families.complete(4), [0, 0, 0, 0]))
    >>> E.degree, cc.rank(E)
    (2, 0)
    """
    nearest = closest_unwinnable(divisor)
    return divisor + unwinnable_above(nearest) - nearest
