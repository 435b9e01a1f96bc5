"""Named graphs. Their vertices are 0, 1, 2, ..., and their numbering never changes.

Each takes about linear time in its number of edges, and is refused first if that is too large.

>>> cc.families.grid(4, 5)
<Graph grid:4,5 with 20 vertices, 31 edges, genus 12>
>>> cc.families.named("grid:4,5") == cc.families.grid(4, 5)
True
"""

import inspect
from collections.abc import Callable
from difflib import get_close_matches
from functools import partial
from typing import Any

from cocycle.core.arguments.rationals import as_fraction
from cocycle.core.graph import Graph
from cocycle.core.metric.graph import MetricGraph
from cocycle.families.basic import (
    banana,
    banana_path,
    chain_of_loops,
    complete,
    complete_multipartite,
    cycle,
    fan,
    ladder,
    path,
    random_regular,
    tricycle,
    wheel,
)
from cocycle.families.boards import bishop, grid, king, knight, queen, rook, sandpile_grid, torus
from cocycle.families.curves import generic_chain, metric_chain, random_lengths
from cocycle.families.solids import (
    cube,
    cuboctahedron,
    dodecahedron,
    icosahedron,
    icosidodecahedron,
    octahedron,
    rhombicosidodecahedron,
    rhombicuboctahedron,
    snub_cube,
    snub_dodecahedron,
    tetrahedron,
    truncated_cube,
    truncated_cuboctahedron,
    truncated_dodecahedron,
    truncated_icosahedron,
    truncated_icosidodecahedron,
    truncated_octahedron,
    truncated_tetrahedron,
)
from cocycle.families.symmetric import (
    circulant,
    generalized_petersen,
    heawood,
    hypercube,
    johnson,
    kneser,
    paley,
    petersen,
)
from cocycle.runtime.arguments import brief, parse_integer
from cocycle.runtime.errors import FormatError

__all__ = [
    "banana",
    "banana_path",
    "bishop",
    "chain_of_loops",
    "circulant",
    "complete",
    "complete_multipartite",
    "cube",
    "cuboctahedron",
    "cycle",
    "dodecahedron",
    "fan",
    "generalized_petersen",
    "generic_chain",
    "grid",
    "heawood",
    "hypercube",
    "icosahedron",
    "icosidodecahedron",
    "johnson",
    "king",
    "kneser",
    "knight",
    "ladder",
    "metric_chain",
    "named",
    "octahedron",
    "paley",
    "path",
    "petersen",
    "queen",
    "random_lengths",
    "random_regular",
    "rhombicosidodecahedron",
    "rhombicuboctahedron",
    "rook",
    "sandpile_grid",
    "snub_cube",
    "snub_dodecahedron",
    "tetrahedron",
    "torus",
    "tricycle",
    "truncated_cube",
    "truncated_cuboctahedron",
    "truncated_dodecahedron",
    "truncated_icosahedron",
    "truncated_icosidodecahedron",
    "truncated_octahedron",
    "truncated_tetrahedron",
    "wheel",
]

FAMILIES: dict[str, Callable[..., Graph | MetricGraph]] = {
    name: globals()[name] for name in __all__ if name not in ("named", "random_lengths")
}


def split_name(text: str) -> tuple[str, str]:
    """The family and its arguments: ("chain_of_loops", "4") for "Chain-of-loops:4"."""
    family, _, arguments = text.partition(":")
    return family.strip().lower().replace("-", "_"), arguments.strip()


def named(text: str) -> Any:
    """The graph that a command line calls `text`, such as "petersen" or "grid:4,5".

    Args:
        text: A family, and after a colon its arguments.

    >>> cc.families.named("queen:4,5")
    <Graph queen:4,5 with 20 vertices, 110 edges, genus 91>
    """
    family, listed = split_name(text)
    if family not in FAMILIES:
        close = get_close_matches(family, FAMILIES, n=1)
        hint = f"did you mean {close[0]}?" if close else f"the families are {', '.join(FAMILIES)}"
        raise FormatError(f"there is no family {brief(family)}; {hint}")
    signature = inspect.signature(FAMILIES[family])
    parse = partial(as_fraction, what="a length") if family == "metric_chain" else parse_integer
    try:
        words = listed.replace("x", ",").split(",") if listed else []
        arguments = signature.bind(*(parse(word.strip()) for word in words)).args
    except (TypeError, FormatError):
        given = (x for x in signature.parameters.values() if x.kind != x.KEYWORD_ONLY)
        names = (x.name + "..." * (x.kind == x.VAR_POSITIONAL) for x in given)
        usage = f"{family}:{','.join(names).upper()}".rstrip(":").replace(",MORE...", "[,...]")
        raise FormatError(f"{brief(text)} does not fit the form {usage}") from None
    return FAMILIES[family](*arguments)
