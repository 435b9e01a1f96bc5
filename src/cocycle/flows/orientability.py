"""Which divisors belong to orientations (Backman 3.4 and 7.1 to 7.3)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Unpack

import numpy as np

from cocycle.certificates.certificate import Certificate, graph_field, heads_field, issue, vector
from cocycle.core.arguments.checks import require
from cocycle.core.codec import Json
from cocycle.core.divisor import Divisor, require_degree
from cocycle.core.graph import Graph
from cocycle.core.labels import Vertex
from cocycle.core.orientation import Orientation
from cocycle.flows.euler import orient_towards
from cocycle.orientations.acyclic import keep_entering
from cocycle.runtime.clock import tick
from cocycle.runtime.errors import SizeLimitError
from cocycle.runtime.options import Limits, limited

MAX_LISTED = 2_000_000


@dataclass(frozen=True)
class Orientability:
    """An `orientation` with the given divisor, or else a `violating` set. True if the former.

    A violating set has χ̄ < 0, or is a single vertex with fewer than −1 chips.
    """

    orientation: Orientation | None
    violating: tuple[Vertex, ...] | None

    def __bool__(self) -> bool:
        return self.orientation is not None


@limited()
def orientability(
    divisor: Divisor, *, partial: bool = False, **options: Unpack[Limits]
) -> Orientability:
    """A full orientation with exactly this divisor, or a set that rules it out; by one flow.

    The degree must be g − 1, unless `partial` orientations are allowed.

    Args:
        divisor: A `Divisor`.
        partial: Whether edges may be left unoriented.

    Cost: One maximum flow.
    Source: Backman, arXiv:1401.3309, 7.1 and 3.4.

    >>> cc.orientability(cc.Divisor(cc.families.cycle(3), [2, -1, -1]))
    Orientability(orientation=None, violating=(0,))
    """
    require(divisor, Divisor)
    graph, chips = divisor.graph, divisor._array()
    if not partial:
        require_degree(divisor, graph.genus - 1, "g - 1")
    elif chips.min() < -1:
        return Orientability(None, graph._named([int(chips.argmin())]))
    bundles, excess, closed = orient_towards(graph._skeleton, chips)
    if excess.max() > 0:
        return Orientability(None, graph._named(np.flatnonzero(closed)))
    return Orientability(Orientation._trusted(graph, keep_entering(bundles.heads, chips + 1)), None)


@limited()
def is_orientable(divisor: Divisor, *, partial: bool = False, **options: Unpack[Limits]) -> bool:
    """Whether this very divisor is that of a full orientation, or of a `partial` one.

    Args:
        divisor: A `Divisor`.
        partial: Whether edges may be left unoriented.

    Cost: One maximum flow.
    Source: Backman, arXiv:1401.3309, 7.1 and 3.4.

    >>> D = cc.Divisor(cc.families.cycle(3), [0, 0, -1])
    >>> cc.is_orientable(D), cc.is_orientable(D, partial=True)
    (False, True)
    """
    require(divisor, Divisor)
    possible = partial or divisor.degree == divisor.graph.genus - 1
    return possible and bool(orientability(divisor, partial=partial))


@limited()
def certify_orientability(
    divisor: Divisor, *, partial: bool = False, **options: Unpack[Limits]
) -> Certificate:
    """`orientability` as a certificate.

    Args:
        divisor: A `Divisor`.
        partial: Whether edges may be left unoriented.

    Cost: One maximum flow.
    Source: Backman, arXiv:1401.3309, 7.1.

    >>> D = cc.Divisor(cc.families.cycle(3), [2, -1, -1])
    >>> cc.certify_orientability(D).to_dict()["orientable"]
    False
    """
    return orientability_certificate(divisor, orientability(divisor, partial=partial))


def orientability_certificate(divisor: Divisor, answer: Orientability) -> Certificate:
    if answer.orientation is None:
        evidence: Json = {"violating": list(map(divisor.graph.index, answer.violating or ()))}
    else:
        evidence = {"heads": heads_field(answer.orientation)}
    graph, chips = graph_field(divisor.graph), vector(divisor.values)
    return issue("orientability", graph, divisor=chips, orientable=bool(answer), evidence=evidence)


@limited()
def orientable_divisors(
    graph: Graph, *, partial: bool = False, **options: Unpack[Limits]
) -> Iterator[Divisor]:
    """The lattice points of the graphical zonotope, or with `partial` of the win vector polytope.

    Both are shifted by −1, and listed in lexicographic order. Only for small graphs.

    Args:
        graph: A `Graph`.
        partial: Whether edges may be left unoriented.

    Cost: Exponential in the number of vertices.
    Source: Backman, arXiv:1401.3309, section 7.

    >>> len(list(cc.orientable_divisors(cc.families.cycle(3))))
    7
    """
    require(graph, Graph)
    n = graph._skeleton.n
    points = {(-1,) * n}
    for ends in graph._skeleton.ends.tolist():  # both polytopes are sums of one piece an edge
        if len(points) * n > 20 * MAX_LISTED or len(points) > MAX_LISTED:
            raise SizeLimitError(
                f"too many orientable divisors to list; the limit is {MAX_LISTED:,}"
            )
        tick()
        raised = {(*p[:v], p[v] + 1, *p[v + 1 :]) for p in points for v in ends}
        points = raised | points if partial else raised
    return (Divisor._trusted(graph, point) for point in sorted(points))
