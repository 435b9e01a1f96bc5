"""The symmetries that the cut search uses: swaps of twins, and a list of other automorphisms."""

from typing import Any

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.symmetry import Automorphisms, group_elements, twin_classes
from cocycle.gonalities.cuts.tables import MOST_AUTOMORPHISMS
from cocycle.kernels.vector_tables import Table, table

_MOST_IMAGES = 2**22  # of vertices, in all the automorphisms of a wide graph


def symmetries_fixing(
    skeleton: Skeleton, root: int | None, row: np.dtype[Any]
) -> tuple[Ints, Table]:
    """The `images` and `twins` of `SeenBases`."""
    n, classes = skeleton.n, twin_classes(skeleton)
    places = np.zeros(n, dtype=np.int64)
    if root is not None:
        classes[root] = places[root] = -1
    names, sizes = np.unique(classes, return_counts=True)
    twins = table(n if sizes.max() > 1 else 0, row)
    for name in names[sizes > 1]:
        members = np.flatnonzero(classes == name)
        twins["lanes"][np.ix_(members, members)] = 1
        twins["lanes"][members, members] = 0
        places[members] = np.arange(len(members))
    # Twins are put in order by sorting, so the listed automorphisms keep that order.
    generators = Automorphisms(skeleton).generators(places)
    return group_elements(generators, min(MOST_AUTOMORPHISMS, 1 + _MOST_IMAGES // n)), twins
