"""Reduced forms and firing scripts, as values and confirmed."""

from cocycle.chips.confirming import confirmed_reduction, confirmed_script
from cocycle.chips.jump import Jumper
from cocycle.chips.reducer import Reducer
from cocycle.core.arguments.checks import require
from cocycle.core.divisor import Divisor, FiringScript
from cocycle.core.labels import Vertex


def reduction(divisor: Divisor, q: Vertex | None) -> tuple[Divisor, FiringScript]:
    """The q-reduced divisor, and the script to it in which q does not fire."""
    require(divisor, Divisor)
    graph = divisor.graph
    chips, script = confirmed_reduction(Reducer(graph._skeleton), divisor._array(), graph._root(q))
    return Divisor._trusted(graph, chips), FiringScript._trusted(graph, script)


def reduced_form(divisor: Divisor, q: Vertex | None = None) -> Divisor:
    return reduction(divisor, q)[0]


def principal_script(divisor: Divisor) -> FiringScript | None:
    """The script that takes it to zero, if there is one."""
    script = confirmed_script(Jumper(divisor.graph._skeleton), divisor._array())
    return None if script is None else FiringScript._trusted(divisor.graph, script)
