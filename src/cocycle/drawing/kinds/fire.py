"""Dhar's fire, round by round."""

from collections import Counter
from dataclasses import replace
from typing import Any

from cocycle.chips.dhar import Burning
from cocycle.core.divisor import Divisor
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import Point
from cocycle.drawing.marks import Marks, pieces
from cocycle.drawing.panels import MAX_PANELS
from cocycle.drawing.scene import ORANGE
from cocycle.questions.reduction import dhar
from cocycle.runtime.errors import InputError


def fire_panels(
    values: tuple[Any, ...], burning: Burning[Any], marks: Marks
) -> list[tuple[str, Marks]]:
    """A long fire shows its first and last rounds, and some in between."""
    divisor = next((x for x in values[::-1] if isinstance(x, Divisor | MetricDivisor)), None)
    if divisor is None or dhar(divisor, burning.burnt[0]) != burning:
        raise InputError("a fire is drawn with its own divisor, as in draw(D, dhar(D, q))")
    parts = list(pieces(divisor.graph, [*divisor.support, burning.burnt[0]]))
    rounds: list[set[Point]] = [{burning.burnt[0]}]
    while True:
        near = Counter(b for _, u, v, _ in parts for a, b in ((u, v), (v, u)) if a in rounds[-1])
        if not (fresh := {p for p, count in near.items() if count > divisor[p]} - rounds[-1]):
            break
        rounds.append(rounds[-1] | fresh)
    last, panels = len(rounds) - 1, []
    for k in sorted({round(step * last / (MAX_PANELS - 1)) for step in range(MAX_PANELS)}):
        shaded = [part for part, u, v, _ in parts if not rounds[k].isdisjoint((u, v))]
        shown = replace(marks, shaded=shaded, fills=dict.fromkeys(rounds[k], ORANGE))
        heading = f"round {k}" if k else "the fire starts"
        if k == last:
            heading += ": the rest can fire" if burning.unburnt else ": all is burnt"
            shown.rings = [*marks.rings, *burning.unburnt]
        panels.append((heading, shown))
    return panels
