"""Dhar's algorithm, reduced divisors, linear systems and break divisors."""

from collections.abc import Iterator
from typing import Any, Unpack, overload

from cocycle.certificates.certificate import Answer, Certificate, issue
from cocycle.chips.dhar import Burning
from cocycle.core.divisor import Divisor
from cocycle.core.graph import Graph
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import MetricGraph, Point
from cocycle.gonalities.finder import D
from cocycle.metric.systems.linear_system import LinearSystem
from cocycle.questions.spaces import space_of, space_under
from cocycle.questions.spaces.space import AnyDivisor, AnyGraph, Fires, S
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import InputError
from cocycle.runtime.options import Limits, limited, with_options


@overload
def canonical_divisor(graph: Graph) -> Divisor: ...
@overload
def canonical_divisor(graph: MetricGraph) -> MetricDivisor: ...
def canonical_divisor(graph: AnyGraph) -> Any:
    """K, with deg(v) − 2 chips on each vertex v.

    Args:
        graph: A `Graph` or a `MetricGraph`.

    Cost: Linear in the size of the graph.
    Source: Baker and Norine, arXiv:math/0608360.

    >>> cc.canonical_divisor(cc.Graph([(0, 1), (0, 1), (0, 1)]))
    Divisor((0) + (1))
    """
    return space_of(graph).canonical()


def _debtors(divisor: Any, q: Point) -> list[Point]:
    return [point for point, chips in divisor.items() if chips < 0 and point != q]


def dhar(divisor: Fires[S], q: Point | None = None) -> Burning[S]:
    """Start a fire at q; a vertex burns once more of its edges burn than it has chips.

    What does not burn is the largest set avoiding q that can fire without debt. Only q may be in
    debt. On a metric graph the result lists vertices and points with chips, and its script fires
    until a chip reaches a burnt one.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.
        q: The base vertex or point; by default the first vertex.

    Cost: Linear in the size of the graph.
    Source: Corry and Perkinson, *Divisors and Sandpiles*, Part 1.

    >>> cc.dhar(cc.Divisor(cc.families.cycle(4), [0, 0, 1, 1]), 0)
    Burning(burnt=(0, 1), unburnt=(2, 3), script=FiringScript((2) + (3)))
    >>> cc.dhar(cc.parse_divisor(cc.MetricGraph([(0, 0, 3)]), "(e0@1) + (e0@1/2)")).unburnt
    (e0@1/2, e0@1)
    """
    space = space_under(divisor)
    if debtors := _debtors(divisor, q := space.base(q)):
        raise InputError(
            f"Dhar's algorithm allows debt only at q, but {brief(debtors[0])} is in debt; "
            "q_reduce takes any divisor"
        )
    return space.burn(divisor, q)


def is_q_reduced(divisor: AnyDivisor, q: Point | None = None) -> bool:
    """Whether only q may be in debt, and every nonempty set avoiding q goes into debt by firing.

    On a metric graph, the sets are the closed ones.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.
        q: The base vertex or point; by default the first vertex.

    Cost: Linear in the size of the graph.
    Source: Baker and Norine, arXiv:math/0608360.

    >>> D = cc.Divisor(cc.families.cycle(3), [2, 0, 0])
    >>> cc.is_q_reduced(D, 0), cc.is_q_reduced(D, 1)
    (True, False)
    """
    space = space_under(divisor)
    return not _debtors(divisor, q := space.base(q)) and not space.burn(divisor, q).unburnt


@limited()
def q_reduce(divisor: D, q: Point | None = None, **options: Unpack[Limits]) -> D:
    """The one q-reduced divisor equivalent to `divisor`. Chips may have any size.

    It has no debt away from q, and no nonempty set that avoids q can fire without making some. On
    a metric graph, each edge has at most one chip inside, besides those on q.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.
        q: The base vertex or point; by default the first vertex.

    Cost: A sparse solve for every few digits of the chips, then burning: about n^1.4 on a grid.
    Source: Baker and Norine, arXiv:math/0608360.

    >>> cc.q_reduce(cc.Divisor(cc.families.cycle(3), [0, 10**40, -(10**40)]), q=0)
    Divisor(-(0) + (2))
    >>> cc.q_reduce(cc.parse_divisor(cc.MetricGraph([(0, 0, 3)]), "(e0@1) + (e0@1/2)"))
    MetricDivisor((0) + (e0@3/2))
    """
    reduced: D = space_under(divisor).reduced(divisor, q)
    return reduced


@limited()
def reduction_script(divisor: Fires[S], q: Point | None = None, **options: Unpack[Limits]) -> S:
    """The script that takes `divisor` to its q-reduced form, and in which q does not fire.

    On a metric graph, a script is a `PiecewiseLinear` function.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.
        q: The base vertex or point; by default the first vertex.

    Cost: That of `q_reduce`.
    Source: Baker and Norine, arXiv:math/0608360.

    >>> cc.reduction_script(cc.Divisor(cc.families.cycle(3), [0, 1, 1])).values
    (0, 1, 1)
    >>> cc.reduction_script(cc.parse_divisor(cc.MetricGraph([(0, 0, 3)]), "(e0@1) + (e0@1/2)"))
    PiecewiseLinear({0: 0, e0@1/2: 1/2, e0@1: 1/2, e0@3/2: 0})
    """
    script: S = space_under(divisor).script_to_reduced(divisor, q)
    return script


@overload
def linear_system(divisor: Divisor) -> Iterator[Divisor]: ...
@overload
def linear_system(divisor: MetricDivisor, **options: Unpack[Limits]) -> LinearSystem: ...
@with_options
def linear_system(divisor: AnyDivisor, **options: Unpack[Limits]) -> Any:
    """The complete linear system: each effective divisor of the class once, lazily.

    On a metric graph there are infinitely many, and this gives a `LinearSystem`. Only that takes
    the options.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.

    Cost: Polynomial for each member, of which there can be exponentially many.
    Source: Baker and Norine, arXiv:math/0608360.

    >>> list(cc.linear_system(cc.Divisor(cc.families.cycle(4), {0: 2})))
    [Divisor(2(0)), Divisor((1) + (3)), Divisor(2(2))]
    """
    return space_under(divisor).linear_system(divisor, options)


def find_break(divisor: AnyDivisor) -> Answer[dict[str, Any]]:
    space = space_under(divisor)
    parts, ends = space.broken(divisor)

    def certify() -> Certificate:
        fields = {"divisor": divisor, "script": parts["script"], "result": parts["break_divisor"]}
        written = {name: space.write(value) for name, value in fields.items()}
        return issue("break", space.field(), **written, ends=ends())

    return Answer(parts, certify)


@limited()
def break_divisor(divisor: D, **options: Unpack[Limits]) -> D:
    """The one break divisor equivalent to a divisor of degree g.

    A break divisor has a chip on one end of each edge outside some spanning tree. On a metric
    graph, the chip may lie anywhere on that edge.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`, of degree g.

    Cost: A jump, and a few maximum flows.
    Source: Backman, arXiv:1401.3309, 7.6.

    >>> cc.break_divisor(cc.Divisor(cc.families.cycle(3), [2, -1, 0]))
    Divisor((2))
    """
    broken: D = find_break(divisor).answer["break_divisor"]
    return broken


@limited()
def is_break_divisor(divisor: AnyDivisor, **options: Unpack[Limits]) -> bool:
    """Whether this very divisor is a break divisor (7.5).

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.

    Cost: One maximum flow; on a metric graph, that of `break_divisor`.
    Source: Backman, arXiv:1401.3309, 7.5.

    >>> G = cc.families.complete(4)
    >>> [cc.is_break_divisor(cc.Divisor(G, chips)) for chips in ([2, 1, 0, 0], [4, -1, 0, 0])]
    [True, False]
    """
    space = space_under(divisor)
    return divisor.degree == divisor.graph.genus and space.is_break(divisor)


@limited()
def certify_break_divisor(divisor: AnyDivisor, **options: Unpack[Limits]) -> Certificate:
    """The script that leads to the `break_divisor`, and the edge that each of its chips is on.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`, of degree g.

    Cost: That of `break_divisor`.
    Source: Backman, arXiv:1401.3309, 7.6.

    >>> D = cc.Divisor(cc.families.cycle(3), [2, -1, 0])
    >>> cc.certify_break_divisor(D).to_dict()["result"]
    [0, 0, 1]
    """
    return find_break(divisor).certify()
