"""The usual picture of each family."""

import math
from collections import Counter
from collections.abc import Callable
from functools import cache, partial
from itertools import combinations
from typing import Any

import numpy as np

from cocycle.core.graph import Graph
from cocycle.core.places import Places, beside_board, if_distinct
from cocycle.families import FAMILIES, named, split_name
from cocycle.layouts.automatic import automatic_places, ring
from cocycle.layouts.chains import half_circle
from cocycle.layouts.measures import is_plane
from cocycle.layouts.planar import embedding_of
from cocycle.runtime.errors import InputError

# For the coordinates of a hypercube. No two sums of them come close.
_AXES = 1, 1j, 0.42 - 0.3j, 2.2 + 0.55j, -0.7 + 2.3j, 4.6 - 0.9j, 1.1 + 5j, 9.5 + 1.7j
_BOARDS = "rook", "king", "queen", "knight", "bishop", "sandpile_grid"  # these stay on their boards
_UNTANGLED_UP_TO = 400  # vertices, which is all that a picture takes


def _rows(*sides: int) -> Places | None:
    """A third side recedes. More have no usual picture."""
    axes = {2: (1j, 1), 3: (1j, 1, (0.75 - 0.55j) / sides[-1])}.get(len(sides))
    return None if axes is None else np.array(axes) @ np.indices(sides).reshape(len(sides), -1)


def _sandpile_grid(rows: int, columns: int) -> Places:
    squares: Any = _rows(rows, columns)
    return np.append(beside_board(squares), squares)


def _bishop(rows: int, columns: int, colour: int) -> Any:
    squares: Any = _rows(rows, columns)
    return squares[(squares.real + squares.imag) % 2 == colour]


def _hypercube(dimension: int) -> Any:
    if dimension > len(_AXES):
        return None
    return (np.arange(1 << dimension)[:, None] >> np.arange(dimension) & 1) @ _AXES[:dimension]


def _multipartite(*sizes: int) -> Any:
    if len(sizes) == 2:
        gap = max(1.5, max(sizes) / 2)
        rows = (np.arange(size) - (size - 1) / 2 + 1j * gap * k for k, size in enumerate(sizes))
        return np.concatenate(list(rows))
    return np.delete(ring(sum(sizes) + len(sizes)), np.cumsum(np.add(sizes, 1)) - 1)


def _chain(genus: int, top: int, bottom: int) -> Any:
    loop = np.append(half_circle(top - 1), half_circle(bottom - 1).conj())
    return np.append(np.arange(genus + 1), np.arange(genus)[:, None] + loop)


def _fan(spokes: int) -> Any:
    return np.append(0, -np.exp(1j * np.pi * (np.arange(spokes) + 0.5) / spokes))


def _two_rings(n: int, _: int = 0) -> Any:
    return np.append(ring(n), ring(n, max(0.52, 1 - 3.5 / n)))


def _dodecahedron() -> Any:
    return np.append(ring(10) * np.tile([0.72, 0.62], 5), ring(10) * np.tile([1.15, 0.32], 5))


def _icosahedron() -> Any:
    """Seen through the face 0, 1, 2: a radius and a sixth of a turn for each vertex."""
    radii = 1, 1, 1, 0.37, 0.42, 0.37, 0.42, 0.37, 0.42, 0.13, 0.13, 0.13
    return ring(6)[[0, 2, 4, 5, 0, 1, 2, 3, 4, 5, 1, 3]] * radii


def _by_rotation(flip: int, n: int, k: int) -> Any:
    """Subsets of a ring of n. Each orbit of its rotations is a circle, and every other may flip."""
    if math.comb(n, k) > n * n:  # the circles would be too many to tell apart
        return None
    turns = [
        min((tuple(sorted((x - t) % n for x in subset)), t) for t in subset)
        for subset in combinations(range(n), k)
    ]
    sizes = Counter(orbit for orbit, _ in turns)
    orbits = sorted(sizes, reverse=True)
    if k == 1 or k == n:
        return ring(len(turns))
    radius = {orbit: flip**i * (1 - 0.95 * i / len(orbits)) for i, orbit in enumerate(orbits)}
    return [ring(sizes[x], radius[x], sum(x) / k)[t % sizes[x]] for x, t in turns]


@cache
def _solid(family: str) -> Places:
    return automatic_places(named(family)._skeleton)


_SOLIDS = [family for family, build in FAMILIES.items() if build.__module__.endswith("solids")]
_LAYOUTS: dict[str, Callable[..., Any]] = {
    **{family: partial(_solid, family) for family in _SOLIDS},
    **dict.fromkeys(("grid", "torus", "rook", "king", "queen", "knight"), _rows),
    **dict.fromkeys(("cycle", "complete", "paley"), ring),
    "path": lambda n: _rows(1, n),
    "banana": lambda _: _rows(1, 2),
    "banana_path": lambda *edges: _rows(1, len(edges) + 1),
    "ladder": lambda rungs: _rows(2, rungs),
    "bishop": _bishop,
    "sandpile_grid": _sandpile_grid,
    "circulant": lambda n, *_: ring(n),
    "heawood": lambda: ring(14),
    "kneser": partial(_by_rotation, -1),
    "johnson": partial(_by_rotation, 1),
    "wheel": lambda spokes: np.append(0, ring(spokes)),
    "tricycle": lambda: np.append(0, ring(6, turn=-0.5)),
    "fan": _fan,
    "petersen": lambda: _two_rings(5),
    "generalized_petersen": _two_rings,
    "hypercube": _hypercube,
    "cube": lambda: np.outer([1, 0.45], ring(4, turn=0.5)[[3, 0, 2, 1]]).ravel(),
    "tetrahedron": lambda: np.append(0, ring(3)),
    "octahedron": lambda: np.append(ring(3), ring(3, -0.27)),
    "dodecahedron": _dodecahedron,
    "icosahedron": _icosahedron,
    "complete_multipartite": _multipartite,
    "chain_of_loops": _chain,
}


def family_of(graph: object) -> tuple[str, list[int]] | None:
    """Only if the graph really is what its name says; a name may come from a file."""
    if not isinstance(graph, Graph) or graph.name is None:
        return None
    try:
        built = named(graph.name) if split_name(graph.name)[0] in _LAYOUTS else None
    except InputError:
        return None
    if built is None or built != graph:
        return None
    family, arguments = split_name(str(built.name))
    return family, [int(word) for word in arguments.split(",") if word]


def usual_places(graph: Graph) -> Places | None:
    """A planar member of a family whose picture has crossings is drawn without them."""
    if (family := family_of(graph)) is None or (usual := _LAYOUTS[family[0]](*family[1])) is None:
        return None
    skeleton, places = graph._skeleton, if_distinct(np.asarray(usual))
    if places is not None and family[0] not in _BOARDS and 2 < skeleton.n <= _UNTANGLED_UP_TO:
        ends = np.unique(np.sort(skeleton.ends), axis=0)
        if len(ends) <= 3 * skeleton.n and not is_plane(places, ends) and embedding_of(ends):
            return automatic_places(skeleton)
    return places
