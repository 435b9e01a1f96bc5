"""Break divisors (Backman 7.5 and 7.6): one chip on an end of each edge outside a spanning tree."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from cocycle.certificates.certificate import Certificate, Finding, graph_field, issue, vector
from cocycle.chips.confirming import confirm_script
from cocycle.chips.superstable import superstable_chips
from cocycle.core.checks import require
from cocycle.core.divisor import Divisor, FiringScript, require_degree
from cocycle.core.graph import Graph
from cocycle.core.integers import exact_array
from cocycle.core.orientation import Orientation
from cocycle.flows.full import absorb, first_guess
from cocycle.flows.orientability import orientability
from cocycle.orientations.machine import Machine
from cocycle.runtime.clock import Clock, ProgressOption


@dataclass(frozen=True)
class BreakDivisor:
    """A break `divisor`, and the `script` that leads to it.

    `tree` lists the edges of a spanning tree. Every other edge puts its chip on its head in
    `orientation`, which is connected from the first vertex.
    """

    divisor: Divisor
    script: FiringScript
    tree: tuple[int, ...]
    orientation: Orientation


def _less_root(divisor: Divisor) -> Divisor:
    return Divisor._trusted(divisor.graph, (divisor.values[0] - 1, *divisor.values[1:]))


def find_break_divisor(
    divisor: Divisor, *, time_limit: float | None = None, progress: ProgressOption = None
) -> BreakDivisor:
    """The break divisor equivalent to one of degree g, with its script and spanning tree.

    Args:
        divisor: A divisor of degree g.
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.

    Cost: That of `break_divisor`.
    Source: Backman, arXiv:1401.3309, 7.6.

    >>> found = cc.find_break_divisor(cc.Divisor(cc.families.cycle(3), [2, -1, 0]))
    >>> found.divisor, len(found.tree)
    (Divisor((2)), 2)
    """
    with Clock(time_limit=time_limit, progress=progress):
        require(divisor, Divisor)
        graph = divisor.graph
        require_degree(divisor, graph.genus, "g")
        start, excess, leap = first_guess(graph, _less_root(divisor)._array())
        machine = Machine(start)
        script = exact_array(leap + absorb(machine, excess) + machine.q_connect(0))
        chips = machine.indegree - 1
        chips[0] += 1
        confirm_script(graph._skeleton, divisor._array(), script, chips)
        return BreakDivisor(
            Divisor._trusted(graph, chips),
            FiringScript._trusted(graph, script - script[0]),
            tuple(np.sort(machine.arborescence()).tolist()),
            machine.orientation(),
        )


def break_divisor(
    divisor: Divisor, *, time_limit: float | None = None, progress: ProgressOption = None
) -> Divisor:
    """The one break divisor equivalent to a divisor of degree g.

    A break divisor has a chip on one end of each edge outside some spanning tree.

    Args:
        divisor: A divisor of degree g.
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.

    Cost: A jump, and a few maximum flows.
    Source: Backman, arXiv:1401.3309, 7.6.

    >>> cc.break_divisor(cc.Divisor(cc.families.cycle(3), [2, -1, 0]))
    Divisor((2))
    """
    with Clock(time_limit=time_limit, progress=progress):
        return find_break_divisor(divisor).divisor


def break_orientation(divisor: Divisor) -> Orientation | None:
    """An orientation connected from the first vertex q, with divisor D − (q), if there is one."""
    require(divisor, Divisor)
    if divisor.degree != divisor.graph.genus:
        return None
    found = orientability(_less_root(divisor)).orientation
    return found if found is not None and found.is_q_connected() else None


def is_break_divisor(
    divisor: Divisor, *, time_limit: float | None = None, progress: ProgressOption = None
) -> bool:
    """Whether this very divisor is a break divisor (7.5), by one flow.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.

    Cost: One maximum flow.
    Source: Backman, arXiv:1401.3309, 7.5.

    >>> G = cc.families.complete(4)
    >>> [cc.is_break_divisor(cc.Divisor(G, chips)) for chips in ([2, 1, 0, 0], [4, -1, 0, 0])]
    [True, False]
    """
    with Clock(time_limit=time_limit, progress=progress):
        return break_orientation(divisor) is not None


def break_divisors(graph: Graph) -> Iterator[Divisor]:
    """Every break divisor, lazily. There are as many as spanning trees.

    Args:
        graph: A `Graph`.

    Cost: That of `break_divisor` for each.
    Source: Backman, arXiv:1401.3309, section 7.

    >>> sorted(D.values for D in cc.break_divisors(cc.families.cycle(3)))
    [(0, 0, 1), (0, 1, 0), (1, 0, 0)]
    """
    require(graph, Graph)
    classes = superstable_chips(graph._skeleton, 0)
    return (break_divisor(Divisor(graph, [graph.genus - c.sum(), *c[1:]])) for c in classes)


def break_ends(found: BreakDivisor) -> list[int | None]:
    """For each edge the end that gets its chip, or None on the tree."""
    tree = set(found.tree)
    return [None if e in tree else head for e, head in enumerate(found.orientation._heads.tolist())]


def find_break(divisor: Divisor) -> Finding[dict[str, Any]]:
    found = find_break_divisor(divisor)

    def certify() -> Certificate:
        return issue(
            "break",
            graph_field(divisor.graph),
            divisor=vector(divisor.values),
            script=vector(found.script.values),
            result=vector(found.divisor.values),
            ends=break_ends(found),
        )

    parts = {"break_divisor": found.divisor, "script": found.script, "tree": found.tree}
    return Finding(parts, certify)


def certify_break_divisor(
    divisor: Divisor, *, time_limit: float | None = None, progress: ProgressOption = None
) -> Certificate:
    """`find_break_divisor` as a certificate.

    Args:
        divisor: A divisor of degree g.
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.

    Cost: That of `break_divisor`.
    Source: Backman, arXiv:1401.3309, 7.6.

    >>> D = cc.Divisor(cc.families.cycle(3), [2, -1, 0])
    >>> cc.certify_break_divisor(D).to_dict()["result"]
    [0, 0, 1]
    """
    with Clock(time_limit=time_limit, progress=progress):
        return find_break(divisor).certify()
