"""q-reduction as it is taught: borrow until only q is in debt, then burn and fire what is left."""

from collections.abc import Iterator
from itertools import islice

from cocycle.chips.dhar import burn
from cocycle.chips.reduction import reduced_form
from cocycle.core.divisor import Divisor
from cocycle.core.labels import Vertex, label_text
from cocycle.runtime.arguments import integer_text
from cocycle.runtime.clock import tick

_MOST_STEPS = 200  # nobody reads more


def reduction_steps(divisor: Divisor, q: Vertex) -> list[str]:
    """In words. A reduction that is too long ends with one jump."""
    steps = list(islice(_steps(divisor, q), _MOST_STEPS + 1))
    if len(steps) > _MOST_STEPS:
        reduced = reduced_form(divisor, q)
        steps[-1] = f"The remaining steps are too many to list. They lead to {reduced}."
    return steps


def _steps(divisor: Divisor, q: Vertex) -> Iterator[str]:
    graph = divisor.graph

    def named(vertices: tuple[Vertex, ...]) -> str:
        return "{" + ", ".join(map(label_text, vertices)) + "}"

    def often(times: int) -> str:
        return "" if times == 1 else f" {integer_text(times)} times"

    while debts := [(v, chips) for v, chips in divisor.items() if chips < 0 and v != q]:
        tick()
        debtor, times = debts[0][0], -(debts[0][1] // graph.degree(debts[0][0]))
        divisor = divisor.borrow(debtor, times)
        yield f"{label_text(debtor)} borrows{often(times)}, which gives {divisor}."
    while (fire := burn(divisor, graph.index(q))).unburnt:
        tick()
        lost = divisor - divisor.fire_script(fire.script)
        times = min(divisor[v] // lost[v] for v in fire.unburnt if lost[v])
        divisor = divisor.fire_script(times * fire.script)
        yield (
            f"The fire burns {named(fire.burnt)}. "
            f"The set {named(fire.unburnt)} lends{often(times)}, which gives {divisor}."
        )
    yield f"The fire burns every vertex, in the order {named(fire.burnt)[1:-1]}."
