"""What the search for a locus finds, and its images under the automorphisms that fix the root."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.symmetry import Automorphisms, colour_numbers
from cocycle.core.codec import Json
from cocycle.metric.bridgeless import BridgelessModel
from cocycle.polyhedra.forms import Form, composed, coordinate
from cocycle.runtime.clock import tick


class Leaf(NamedTuple):
    """Chips on the vertices, and one inside each of `edges`, at offsets that obey the walls."""

    chips: tuple[int, ...]
    edges: tuple[int, ...]
    dimension: int
    equations: tuple[Form, ...]
    inequalities: tuple[Form, ...]

    @staticmethod
    def of(find: Json) -> "Leaf":
        """A checkpoint has lists for its tuples."""
        chips, edges, dimension, *walls = find
        equations, inequalities = (tuple(map(tuple, forms)) for forms in walls)
        return Leaf(tuple(chips), tuple(edges), dimension, equations, inequalities)


def place_symmetries(model: BridgelessModel) -> Ints:
    """Generators, as permutations of the places."""
    skeleton = model.skeleton
    if len(set(model.lengths)) == skeleton.m:
        return np.empty((0, skeleton.n + skeleton.m), dtype=np.int32)
    colours = colour_numbers(["root", *["vertex"] * (skeleton.n - 1), *model.lengths])
    return Automorphisms(skeleton.subdivided(2)).generators(colours)


def missing_images(model: BridgelessModel, leaves: Iterable[Leaf]) -> Iterator[Leaf]:
    """The leaves of each type that has none, as images of those of another type in its orbit."""
    by_type: dict[tuple[object, ...], list[Leaf]] = {}
    for leaf in sorted(leaves):
        by_type.setdefault(leaf[:2], []).append(leaf)
    sources, generators = list(by_type.values()), place_symmetries(model).tolist()
    for source in sources:  # the list grows on the way
        for images in generators:
            tick()
            if (kind := _image(model, source[0], images)[:2]) not in by_type:
                by_type[kind] = [_image(model, leaf, images) for leaf in source]
                sources.append(by_type[kind])
                yield from by_type[kind]


def _image(model: BridgelessModel, leaf: Leaf, images: list[int]) -> Leaf:
    n, firsts, count = model.skeleton.n, model.skeleton.ends[:, 0], len(leaf.edges)
    chips = [chips for _, chips in sorted(zip(images, leaf.chips, strict=False))]
    edges, offsets = sorted(images[n + edge] - n for edge in leaf.edges), []
    for edge in leaf.edges:
        image = images[n + edge] - n
        turn = (1, 0) if images[firsts[edge]] == firsts[image] else (-1, model.lengths[edge])
        offsets.append(coordinate(edges.index(image), count, *turn))
    equations, inequalities = (
        tuple(composed(form, offsets, count) for form in forms) for forms in leaf[3:]
    )
    return Leaf(tuple(chips), tuple(edges), leaf.dimension, equations, inequalities)
