"""The Brill–Noether locus W^r_d of a metric graph."""

import math
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import count
from typing import Any, Unpack

from cocycle.core.arguments.checks import require
from cocycle.core.arguments.given import as_list
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import EdgePoint, MetricGraph, Point, require_same_curve
from cocycle.core.value import PlainValue
from cocycle.gonalities.finder import dual_question
from cocycle.metric.bridgeless import BridgelessModel
from cocycle.metric.determining import as_curve
from cocycle.metric.loci.cell import LocusCell
from cocycle.metric.loci.components import CellIndex
from cocycle.metric.loci.leaves import Leaf, missing_images
from cocycle.metric.loci.lifting import cells_of
from cocycle.metric.loci.problem import LocusProblem
from cocycle.runtime.arguments import as_integer, brief, r_or_rank
from cocycle.runtime.errors import InputError, TimeLimitError
from cocycle.runtime.memory import memory_budget, require_memory
from cocycle.runtime.options import Limits, limited, with_options
from cocycle.search.checkpoint import Checkpoint
from cocycle.search.listing import Listing
from cocycle.search.resources import MemoryOptions, Resources

_BYTES_A_CELL, _BYTES_A_VERTEX, _BYTES_AN_ENTRY = 1500, 16, 40
_MOST_COUNTED = 100  # chips in edges; with more, no memory holds the cells of rank 0


class BrillNoetherLocus(PlainValue):
    """W^r_d: the classes of a `degree` with at least a `rank`. `brill_noether_locus` makes one.

    Its `cells` are disjoint, and `D in W` looks for the class of D among them. They describe
    divisors that are reduced at `q`; or if their sign is −1, K minus such divisors.

    >>> W = cc.brill_noether_locus(cc.families.generic_chain(3), degree=3, rank=1)
    >>> W.dimension, W.euler_characteristic, len(W.components)
    (1, -2, 1)
    """

    graph: MetricGraph
    degree: int
    rank: int
    q: Point
    cells: tuple[LocusCell, ...]

    @r_or_rank
    def __init__(
        self, graph: MetricGraph, degree: int, rank: int, q: Point, cells: Iterable[LocusCell]
    ) -> None:
        require(graph, MetricGraph)
        degree, given = as_integer(degree, "the degree"), tuple(as_list(cells, "the cells"))
        for cell in given:
            require(cell, LocusCell)
            require_same_curve(cell.graph, graph)
            if sum(cell._chips) + cell.sign * len(cell.edges) != degree:
                raise InputError(f"a cell does not have the degree {brief(degree)} of its locus")
        if isinstance(root := graph._checked(q), EdgePoint) or len({c.sign for c in given}) > 1:
            raise InputError("a locus needs a vertex as q, and one sign for all cells")
        rank = as_integer(rank, "the rank")
        vars(self).update(graph=graph, degree=degree, rank=rank, q=root, cells=given)

    def _arguments(self) -> tuple[Any, ...]:
        return self.graph, self.degree, self.rank, self.q, self.cells

    @property
    def _rows(self) -> tuple[tuple[Any, ...], ...]:
        """The cells without their graph, as they are stored."""
        return tuple((cell._chips, *cell._arguments()[1:]) for cell in self.cells)

    @property
    def r(self) -> int:
        """Another name for `rank`."""
        return self.rank

    @property
    def dimension(self) -> int:
        """That of the largest cell, or −1 if the locus is empty."""
        return max((cell.dimension for cell in self.cells), default=-1)

    @property
    def euler_characteristic(self) -> int:
        """The cells of even dimension, less those of odd dimension."""
        return sum(1 - 2 * (cell.dimension % 2) for cell in self.cells)

    @property
    def classes(self) -> tuple[MetricDivisor, ...]:
        """A divisor from each class. There must be finitely many."""
        if self.dimension > 0:
            raise InputError(
                f"the locus has dimension {self.dimension}, and so infinitely many classes; "
                "each of its cells has a sample"
            )
        return tuple(cell.sample for cell in self.cells)

    @cached_property
    def _index(self) -> CellIndex:
        return CellIndex(self.graph, self.q, self.cells)

    @cached_property
    def components(self) -> tuple[tuple[LocusCell, ...], ...]:
        """The cells of each connected component."""
        return tuple(tuple(self.cells[k] for k in group) for group in self._index.components())

    @limited("the number of components")
    def compute_components(self, **options: Unpack[Limits]) -> tuple[tuple[LocusCell, ...], ...]:
        """`components`, with a time limit."""
        return self.components

    def __contains__(self, divisor: MetricDivisor) -> bool:
        require(divisor, MetricDivisor)
        require_same_curve(divisor.graph, self.graph)
        return divisor.degree == self.degree and self._index.locate(divisor) is not None

    def __repr__(self) -> str:
        size = f"dimension {self.dimension}, {len(self.cells):,} cell{'s' * (len(self.cells) != 1)}"
        name = f"W^{brief(self.rank)}_{brief(self.degree)}"
        return f"<BrillNoetherLocus {name}: {size if self.cells else 'empty'}>"


@r_or_rank
@with_options
def brill_noether_locus(
    graph: MetricGraph, degree: int, rank: int, **options: Unpack[MemoryOptions]
) -> BrillNoetherLocus:
    """W^r_d: the classes of this degree with at least this rank, as disjoint open polytopes.

    A `TimeLimitError` has the cells so far as `finished`, and a lower bound on the dimension.

    Args:
        graph: A `MetricGraph`, or a `Graph` for unit lengths.
        degree: The number of chips.
        rank: The least rank; also called `r`.

    Cost: Exponential in min(d, g − 1) − r.
    Source: The manual, under "On metric graphs".

    >>> W = cc.brill_noether_locus(cc.families.generic_chain(4), degree=3, rank=1)
    >>> W, W.classes[0] in W
    (<BrillNoetherLocus W^1_3: dimension 0, 2 cells>, True)
    """
    degree, rank = as_integer(degree, "the degree"), as_integer(rank, "the rank")
    with Resources.of("dimension", options) as resources:
        curve = as_curve(graph)
        file = Checkpoint(resources, "locus", curve, degree=degree, r=rank)
        found: list[tuple[Any, LocusCell]] = []
        try:
            model = BridgelessModel(curve)
            found.extend(_cells(model, degree, rank, resources, file))
        except TimeLimitError as error:
            error.finished = tuple(cell for _, cell in found)
            error.args = (f"{error}; the cells found so far number {len(found):,}",)
            raise
        cells = [cell for _, cell in sorted(found)]  # threads find them in any order
        return BrillNoetherLocus(curve, degree, rank, model.points[0], cells)


def _cells(
    model: BridgelessModel, degree: int, rank: int, resources: Resources, file: Checkpoint
) -> Iterator[tuple[Any, LocusCell]]:
    """Each with a key to sort by."""
    curve, genus, clock = model.curve, model.curve.genus, resources.clock
    low, needed = dual_question(genus, degree, rank)
    shift, sign = [0] * len(curve.vertices), 1
    if needed < 0:  # every class, and each has an effective divisor of degree g
        shift[curve._numbers[model.points[0]]], low, needed = degree - genus, genus, 0
    elif low < 2 * needed:  # Clifford's theorem
        return
    elif low != degree:
        shift, sign = (curve._skeleton.degrees - 2).tolist(), -1
    clock.lower, clock.upper = -1, low - needed
    each = _BYTES_A_CELL + _BYTES_A_VERTEX * len(shift) + _BYTES_AN_ENTRY * (low - needed) ** 2
    budget = memory_budget(resources.memory_limit, 2)
    if not needed:  # any edges outside a spanning tree may hold the chips
        sure = sum(math.comb(genus, k) for k in range(min(low, _MOST_COUNTED) + 1))
        require_memory(each * sure, "the list of cells", budget)
    problem, counts = LocusProblem(model, low, needed, resources.symmetry), count(1)
    may_lack_images = bool(len(problem.tables.images) or resources.checkpoint)
    with file.keeping(listing := Listing(problem, resources), "cells"):
        for leaf in _leaves(model, listing, may_lack_images):
            for place, cell in enumerate(cells_of(model, leaf, shift, sign)):
                require_memory(each * next(counts), "the list of cells", budget)
                yield (cell.dimension, cell.edges, cell._chips, leaf, place), cell
                clock.lower = max(clock.lower, cell.dimension)
                clock.tick()


def _leaves(model: BridgelessModel, listing: Listing, may_lack_images: bool) -> Iterator[Leaf]:
    yield from map(Leaf.of, listing)
    if may_lack_images:
        yield from missing_images(model, map(Leaf.of, listing.running.found))
